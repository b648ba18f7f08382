// Requests to an OAuth provider, with error messages that an operator can act on.

const TIMEOUT_MS = 10_000;

/** Its message is safe to log: it has no secrets and no personal data. */
export class ProviderError extends Error {
  constructor(
    message: string,
    /** The provider's response, if there was one. Its body may contain personal data. */
    readonly answer?: { status: number; body?: JsonObject },
  ) {
    super(message);
  }
}

export type JsonObject = Record<string, unknown>;

/** An OAuth error code. Its description is never logged, because some providers name the person in it. */
export function errorCode(error: unknown): string | undefined {
  return typeof error === 'string' && /^[a-z_]{1,60}$/i.test(error) ? error : undefined;
}

/** Like `fetch`, but with a timeout. Throws a `ProviderError` for any error response. */
export async function providerFetch(url: string, init?: RequestInit): Promise<Response> {
  let response: Response, text: string;
  try {
    response = await fetch(url, { ...init, signal: AbortSignal.timeout(TIMEOUT_MS) });
    text = await response.clone().text();
  } catch (error) {
    throw new ProviderError(`${url} could not be reached: ${networkCause(error)}`);
  }
  const [{ status }, body] = [response, parseObject(text)];
  // GitHub's token endpoint reports errors with status 200.
  if (!response.ok || body?.error) {
    throw new ProviderError(`${url} answered ${status} ${errorCode(body?.error) ?? ''}`.trimEnd(), { status, body });
  }
  // Userinfo may come as a signed token.
  if (!body && !response.headers.get('content-type')?.startsWith('application/jwt')) {
    throw new ProviderError(`${url} did not answer with JSON`);
  }
  return response;
}

function parseObject(text: string): JsonObject | undefined {
  try {
    const value: unknown = JSON.parse(text);
    return typeof value === 'object' && value !== null ? (value as JsonObject) : undefined;
  } catch {
    return undefined;
  }
}

/** Such as ECONNREFUSED, ENOTFOUND or DEPTH_ZERO_SELF_SIGNED_CERT. */
function networkCause(error: unknown): string {
  const { name, cause } = error as Error & { cause?: { code?: string; message?: string } };
  if (name === 'TimeoutError') return `no answer in ${TIMEOUT_MS / 1000} seconds`;
  return cause?.code ?? cause?.message ?? name;
}
