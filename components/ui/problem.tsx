// Pages that stand in for one that cannot be shown. Each sets the response's status.
import type { ReactNode } from 'react';
import { currentRequest } from '@/lib/request';
import type { Refusal } from '@/lib/use-case';

function setStatus(status: number): void {
  currentRequest().status = status;
}

export function NotFound({ message }: { message?: string }): ReactNode {
  setStatus(404);
  return <NothingHere message={message} />;
}

/** Next renders this for every page, in case it is needed, so it must leave the status alone. */
export function NothingHere({ message }: { message?: string }): ReactNode {
  return (
    <>
      <h1>Not found</h1>
      <p>{message ?? 'There is nothing at this address. It may have been deleted, or the link may be mistyped.'}</p>
      <p>
        Go to the <a href="/">list of posts</a>, or <a href="/search">search the site</a>.
      </p>
    </>
  );
}

export function Forbidden({ message, back = '/' }: { message: string; back?: string }): ReactNode {
  setStatus(403);
  return (
    <>
      <h1>Not allowed</h1>
      <p>{message}</p>
      <p>
        <a href={back}>Go back to reading</a>
      </p>
    </>
  );
}

/** `back` is a page that the limit does not apply to. */
export function TooManyRequests({ refusal, back }: { refusal: Refusal; back: string }): ReactNode {
  setStatus(429);
  return (
    <>
      <h1>Too many requests</h1>
      <p>{refusal.message}</p>
      <p>
        <a href={back}>Go back to reading</a>
      </p>
    </>
  );
}

export function Problem({ refusal: { code, message } }: { refusal: Refusal }): ReactNode {
  return code === 'not-found' ? <NotFound message={message} /> : <Forbidden message={message} />;
}
