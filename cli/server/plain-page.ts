// Pages for when Next cannot answer.
import type { IncomingMessage, OutgoingHttpHeaders } from 'node:http';
import { escapeUTF8 } from 'entities';
import { problem, PROBLEM_TYPE } from '@/lib/api/problem';
import type { FormAnswer } from '@/lib/background';
import { paths } from '@/lib/paths';
import type { Rendered } from './buffered-response';
import { senderOf } from './sender';

export function isApiRequest({ url = '' }: IncomingMessage): boolean {
  return paths.api.matches(url);
}

export function jsonAnswer(status: number, answer: FormAnswer, headers?: OutgoingHttpHeaders): Rendered {
  return {
    status,
    headers: { ...headers, 'content-type': 'application/json', 'cache-control': 'no-store' },
    body: Buffer.from(JSON.stringify(answer)),
  };
}

/** A program gets problem details, our script the message, and a person a page with the text that they had typed. */
export function plainAnswer(
  request: IncomingMessage,
  status: number,
  title: string,
  message: string,
  typed: string[] = [],
): Rendered {
  if (senderOf(request) === 'script') {
    return jsonAnswer(status, {
      problem: typed.length > 0 ? `${message} Your text was not saved, and is still here.` : message,
    });
  }
  if (!isApiRequest(request)) return plainPage(status, title, message, typed);
  const body = JSON.stringify(problem(status, title.toLowerCase().replaceAll(' ', '-'), message));
  return {
    status,
    headers: { 'content-type': PROBLEM_TYPE, 'access-control-allow-origin': '*' },
    body: Buffer.from(body),
  };
}

function plainPage(status: number, title: string, message: string, typed: string[]): Rendered {
  const kept = typed.map(
    (text) => `<p><textarea aria-label="Your text" rows="10" cols="40" dir="auto">\n${escapeUTF8(text)}</textarea></p>`,
  );
  const html = `<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark"><title>${title}</title></head>
<body><main><h1>${title}</h1><p role="alert">${escapeUTF8(message)}</p>
${kept.length > 0 ? '<p>Your text was not saved. Here it is, to copy and send again.</p>' : ''}${kept.join('')}
<p><a href="${paths.home()}">Go to the front page</a></p></main></body></html>`;
  const headers = {
    'content-type': 'text/html; charset=utf-8',
    'content-security-policy': "default-src 'none'; frame-ancestors 'none'",
    'cache-control': 'no-store',
  };
  return { status, headers, body: Buffer.from(html) };
}
