// Undocumented details of how Next reads requests and marks responses. contract.test.ts checks each against the build.
import type { IncomingMessage } from 'node:http';
import type { RequestContext } from '@/lib/core/request';
import type { Rendered } from '../http/buffered-response';
import { isFromScript } from '../http/sender';

/** Matches the form fields in which React sends an action's arguments, as JSON. */
export const ACTION_ARGUMENTS = /^(\d+|\$ACTION.*)$/;

/** Next's own client names the action in a header. Only a page that an earlier release served has that client. */
export function senderOf(request: IncomingMessage): RequestContext['sender'] {
  if (request.headers['next-action']) return 'next';
  return isFromScript(request) ? 'script' : 'browser';
}

/** Whether the request named an action that this build does not have. */
export function isUnknownAction({ headers }: Rendered): boolean {
  return headers['x-nextjs-action-not-found'] !== undefined;
}

/** Next answers 500 to a path with a broken percent-escape. Escaping the percent signs makes that a 404. */
export function withDecodablePath(url: string): string {
  return url.replace(/^[^?]*%[^?]*/, (path) => {
    try {
      decodeURIComponent(path);
      return path;
    } catch {
      return path.replaceAll('%', '%25');
    }
  });
}
