import type { Fragments } from '../fragments';

/** Throws an error whose message is fit to show. */
export async function fetchFragment<Kind extends keyof Fragments>(
  kind: Kind,
  id: number,
  query = '',
): Promise<Fragments[Kind]> {
  const response = await fetch(`/fragments/${kind}/${id}?${query}`).catch(() => undefined);
  const body = await response?.json().catch(() => undefined);
  if (!response?.ok || !body) throw new Error(body?.message ?? 'The site did not answer. Try again.');
  return body;
}
