import { sessionResponse } from '@/components/embed/session-response';

export function POST(request: Request): Promise<Response> {
  return sessionResponse(request);
}
