import { logger } from '../core/runtime/logger';
import { holdReasons } from './hold-reasons';
import { config, publicUrl } from '../core/config/config';

const TIMEOUT_MS = 5_000;

interface Submission {
  ip: string;
  userAgent: string;
  name: string;
  email?: string | null;
  body: string;
}

/** Returns the reason to hold a guest's comment, if Akismet is switched on and does not pass it. */
export async function akismetHoldReason({ ip, userAgent, name, email, body }: Submission): Promise<string | undefined> {
  const { THICKET_AKISMET_KEY: key, THICKET_AKISMET_URL: url } = config();
  if (!key) return undefined;
  const fields = new URLSearchParams({
    api_key: key,
    blog: publicUrl(),
    blog_charset: 'UTF-8',
    // Only the /64 prefix of an IPv6 address is known here.
    user_ip: ip.replace('/64', ''),
    user_agent: userAgent,
    comment_type: 'comment',
    comment_author: name,
    comment_author_email: email ?? '',
    comment_content: body,
  });
  let cause: string;
  try {
    const signal = AbortSignal.timeout(TIMEOUT_MS);
    const response = await fetch(url, { method: 'POST', body: fields, redirect: 'error', cache: 'no-store', signal });
    const verdict = response.ok ? (await response.text()).trim() : '';
    if (verdict === 'false') return undefined;
    if (verdict === 'true') return holdReasons.akismetSpam();
    cause = verdict === 'invalid' ? holdReasons.akismetRefusedKey() : holdReasons.akismetNoVerdict(response.status);
  } catch (error) {
    const isTimeout = (error as Error).name === 'TimeoutError';
    cause = isTimeout ? holdReasons.akismetLate(TIMEOUT_MS / 1000) : holdReasons.akismetUnreachable();
  }
  logger.warn({ cause }, 'Akismet did not check a comment');
  return cause;
}
