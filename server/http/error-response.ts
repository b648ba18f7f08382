// Error responses that do not need Next.
import type { IncomingMessage, OutgoingHttpHeaders } from 'node:http';
import { escapeUTF8 } from 'entities';
import { problem, PROBLEM_TYPE } from '@/lib/api/problem';
import type { FormAnswer } from '@/lib/core/browser-protocol';
import { t, translator } from '@/lib/core/language/translate';
import { paths } from '@/lib/core/urls/paths';
import type { Rendered } from './buffered-response';
import { isFromScript } from './sender';

/** For each status: the `code` that the API gives, and a page's title. */
const KINDS = {
  403: { code: 'refused', title: () => t('Refused') },
  404: { code: 'not-found', title: () => t('Not found') },
  408: { code: 'timed-out', title: () => t('Timed out') },
  413: { code: 'too-large', title: () => t('Too large') },
  500: { code: 'something-went-wrong', title: () => t('Something went wrong') },
  503: { code: 'unavailable', title: () => t('Unavailable') },
};

export function isApiRequest({ url = '' }: IncomingMessage): boolean {
  return paths.api.matches(url);
}

export function jsonResponse(status: number, answer: FormAnswer, headers?: OutgoingHttpHeaders): Rendered {
  return {
    status,
    headers: { ...headers, 'content-type': 'application/json', 'cache-control': 'no-store' },
    body: Buffer.from(JSON.stringify(answer)),
  };
}

/** The API gets problem details, the page's script gets the message, and a browser gets a page with the typed text. */
export function errorResponse(
  request: IncomingMessage,
  status: keyof typeof KINDS,
  message: string,
  typed: string[] = [],
): Rendered {
  if (isFromScript(request)) {
    return jsonResponse(status, {
      problem: typed.length > 0 ? `${message} ${t('Your text was not saved, and is still here.')}` : message,
    });
  }
  if (!isApiRequest(request)) return plainPage(status, KINDS[status].title(), message, typed);
  const body = JSON.stringify(problem(status, KINDS[status].code, message));
  return {
    status,
    headers: {
      'content-type': PROBLEM_TYPE,
      'access-control-allow-origin': '*',
      'access-control-expose-headers': 'retry-after',
    },
    body: Buffer.from(body),
  };
}

export function tooLarge(request: IncomingMessage, limit: number, typed?: string[]): Rendered {
  return errorResponse(request, 413, t('The limit here is {megabytes, number} MB.', { megabytes: limit >> 20 }), typed);
}

function plainPage(status: number, title: string, message: string, typed: string[]): Rendered {
  const textareas = typed.map(
    (text) =>
      `<p><textarea aria-label="${escapeUTF8(t('Your text'))}" rows="10" cols="40" dir="auto">\n${escapeUTF8(text)}</textarea></p>`,
  );
  const { language, direction } = translator();
  const html = `<!doctype html>
<html lang="${language}" dir="${direction}"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark"><title>${escapeUTF8(title)}</title></head>
<body><main><h1>${escapeUTF8(title)}</h1><p role="alert">${escapeUTF8(message)}</p>
${textareas.length > 0 ? `<p>${escapeUTF8(t('Your text was not saved. Here it is, to copy and send again.'))}</p>` : ''}${textareas.join('')}
<p><a href="${paths.home()}">${escapeUTF8(t('Go to the front page'))}</a></p></main></body></html>`;
  const headers = {
    'content-type': 'text/html; charset=utf-8',
    'content-security-policy': "default-src 'none'; frame-ancestors 'none'",
    'cache-control': 'no-store',
  };
  return { status, headers, body: Buffer.from(html) };
}
