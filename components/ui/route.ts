// The props and parameters that Next passes to pages and route handlers.
import { parseId, type Query } from '@/lib/core/urls/url';
import { currentRequest } from '@/lib/core/request';

export interface QueryProps {
  searchParams: Promise<Query>;
}

export interface IdProps {
  params: Promise<{ id: string }>;
}

/** A malformed id becomes one that no row has. */
export async function idOf({ params }: IdProps): Promise<number> {
  return parseId((await params).id) ?? 0;
}

export function queryOf(request: Request): Query {
  return Object.fromEntries(new URL(request.url).searchParams);
}

/**
 * Whether the page is responding to its own form. It must then show that form even if its subject has gone or the
 * session has ended, because the form holds the user's text.
 */
export function isAnsweringForm(): boolean {
  return currentRequest().method === 'POST';
}
