import { redirect } from 'next/navigation';
import { paths } from '@/lib/core/urls/paths';
import { unsubscribe } from '@/lib/notify/mail/choices';
import { STATUSES } from '@/lib/core/use-case';

interface Props {
  params: Promise<{ token: string }>;
}

/** Redirects to a confirmation page, because mail scanners open links too. */
export async function GET(_request: Request, { params }: Props): Promise<never> {
  redirect(paths.unsubscribe(await params));
}

/** The one-click unsubscribe of mail programs (RFC 8058). */
export async function POST(_request: Request, { params }: Props): Promise<Response> {
  const result = await unsubscribe((await params).token);
  return result.ok ? new Response('Unsubscribed.\n') : new Response(result.message, { status: STATUSES[result.code] });
}
