import { redirect } from 'next/navigation';
import { signIn } from '@/components/account/auth';
import { beginTrip } from '@/components/account/outside';
import { providers } from '@/lib/accounts/providers';
import { localPath } from '@/lib/address';

export async function GET(request: Request, { params }: { params: Promise<{ provider: string }> }): Promise<never> {
  const { provider } = await params;
  if (!providers().some(({ id }) => id === provider)) redirect('/login');
  const { search, searchParams } = new URL(request.url);
  await beginTrip(search, request.headers.get('x-forwarded-proto') === 'https');
  // next-auth throws when the provider cannot be reached, and has logged why.
  const trip = signIn(provider, { redirect: false, redirectTo: localPath(searchParams.get('next')) });
  redirect(await trip.catch(() => '/login?error=provider'));
}
