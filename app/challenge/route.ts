import { newChallenge } from '@/lib/spam/proof-of-work';

export async function GET(): Promise<Response> {
  return new Response(await newChallenge(), { headers: { 'cache-control': 'no-store' } });
}
