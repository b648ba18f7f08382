// One log line for each failed sign-in through a provider. It names the cause, and never the person.
import { AuthError, CredentialsSignin } from 'next-auth';
import { logger } from '@/lib/core/runtime/logger';
import { pathOf, paths } from '@/lib/core/urls/paths';
import { currentRequest } from '@/lib/core/request';
import { errorCode, ProviderError } from './provider-fetch';

const WRONG_CLIENT = ['invalid_client', 'unauthorized_client', 'incorrect_client_credentials'];
const LOST_COOKIE =
  'The cookie from the start of the sign-in did not come back. It lasts 15 minutes, and only on the host in THICKET_URL';

/** What next-auth and its OAuth library attach to their errors. */
interface Details {
  err?: unknown;
  claim?: string;
  expected?: unknown;
  claims?: { iss?: unknown };
}

/** Reads the provider from the request's path, because not all of next-auth's errors name it. */
function currentProvider(): string | undefined {
  const { url } = currentRequest();
  const named = paths.auth.matches(url) ? pathOf(url).split('/').at(-1) : paths.oauthLogin.paramIn(url);
  return ['oidc', 'github', 'google'].find((id) => id === named);
}

export function logFailedSignIn(cause: string): void {
  logger.warn({ provider: currentProvider(), cause }, 'sign-in failed');
}

/** next-auth's error logger. The useful error is the wrapped one, and the build minifies the wrappers' class names. */
export function logAuthError(error: Error): void {
  if (error instanceof CredentialsSignin) return;
  const inner = (error.cause as Details | undefined)?.err ?? error;
  const cause = inner instanceof Error ? explain(inner) : undefined;
  if (cause) logFailedSignIn(cause);
  else logger.error({ provider: currentProvider(), err: inner }, 'sign-in failed');
}

/** Describes an error that the provider or the browser caused. Returns undefined for any other. */
function explain(error: Error): string | undefined {
  const details = (error.cause ?? {}) as Details;
  if (error instanceof ProviderError) return error.message + advice(error.answer?.body?.error);
  if (error instanceof AuthError) {
    if (error.type === 'InvalidCheck') return LOST_COOKIE;
    if (error.type !== 'OAuthCallbackError') return error.type;
    // next-auth drops the code, but it is still in the URL.
    const code = errorCode(new URL(currentRequest().url, 'http://local.invalid').searchParams.get('error'));
    return `The provider sent the person back with ${code ?? 'an error'}${advice(code)}`;
  }
  // The OAuth library's messages are fixed text. Its details hold the person's claims, so only the issuer is taken.
  if (!('code' in error && String(error.code).startsWith('OAUTH_'))) return undefined;
  if (details.claim === 'iss') return `${error.message}: “${details.claims?.iss}” instead of “${details.expected}”`;
  return error.code === 'OAUTH_JWT_TIMESTAMP_CHECK_FAILED' ? `${error.message}. Check both clocks` : error.message;
}

function advice(code: unknown): string {
  if (code === 'redirect_uri_mismatch') return '. Check THICKET_URL against the redirect URL that the provider has';
  const prefix = `THICKET_${currentProvider()?.toUpperCase()}_CLIENT`;
  return WRONG_CLIENT.includes(String(code)) ? `. Check ${prefix}_ID and ${prefix}_SECRET` : '';
}
