import { redirect } from 'next/navigation';
import { isErrorPage, signIn } from '@/components/account/auth';
import { saveSignInIntent, failurePage } from '@/components/account/oauth';
import { logFailedSignIn } from '@/components/account/sign-in-failures';
import { providers } from '@/lib/auth/providers';
import { t } from '@/lib/core/language/translate';
import { paths } from '@/lib/core/urls/paths';
import { localPath } from '@/lib/core/urls/url';
import { config } from '@/lib/core/config/config';

export async function GET(request: Request, { params }: { params: Promise<{ provider: string }> }): Promise<never> {
  const { provider } = await params;
  if (!providers().some(({ id }) => id === provider)) redirect(paths.login());
  const { search, searchParams } = new URL(request.url);
  await saveSignInIntent(search, request.headers.get('x-forwarded-proto') === 'https');
  if (isHostRewritten(request)) {
    logFailedSignIn('A proxy has rewritten the Host header. Set THICKET_URL to the public URL');
    redirect(
      await failurePage(t('This site does not know its own URL. If you run it, set THICKET_URL to its public URL.')),
    );
  }
  const next = localPath(searchParams.get('next'));
  // The name page asks for a name if the provider gave none, and otherwise redirects to `next`.
  const redirectTo = searchParams.has('link') ? next : paths.accountName({ next });
  // If the provider is unreachable, next-auth logs the cause, then either throws or returns the URL of its error page.
  const url: string | undefined = await signIn(provider, { redirect: false, redirectTo }).catch(() => undefined);
  redirect(url && !isErrorPage(url) ? url : await failurePage());
}

/**
 * Whether a proxy has changed the Host header. If so, the provider would be given a redirect URL with the wrong host.
 */
function isHostRewritten({ headers }: Request): boolean {
  const referer = headers.get('referer') ?? '';
  if (config().THICKET_URL || headers.get('sec-fetch-site') !== 'same-origin' || !URL.canParse(referer)) return false;
  return new URL(referer).host !== headers.get('x-forwarded-host');
}
