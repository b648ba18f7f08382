// Chooses the comments that a dry run shows, so that a misread file is noticed before it is imported.
import { escapeUTF8 } from 'entities';
import { findComment } from '@/db/queries/comments/comments';
import { reader } from '@/db/engine/connection';
import { excerpt } from '@/lib/text/html/plain-text';
import { htmlOf } from '@/lib/text/prepare';
import type { Example } from '../import-summary';
import type { Destination, Writing } from './write-posts';

const MAX_EXAMPLES = 4;
const MAX_HTML_LENGTH = 3_000;
/** Bounds the search for a kind of example that the file may not have. */
const MAX_SEARCHED = 5_000;

/** Picks a visible comment, a reply, a comment on another page and a hidden one, where they exist. */
export async function examplesOf(
  { file: { stage }, plan, settings }: Writing,
  posts: Map<number, Destination>,
): Promise<Example[]> {
  const maths = settings.maths === 'on';
  const hasText = (number: number): boolean => stage.comment(number).body !== '';
  const candidates = [...plan.order.subarray(0, MAX_SEARCHED)].filter(hasText);
  const criteria: ((number: number) => boolean)[] = [
    (number) => stage.comment(number).status === 'visible',
    (number) => plan.parent[number] !== 0,
    (number) => plan.post[number] !== plan.post[candidates[0] ?? 0],
    (number) => stage.comment(number).status !== 'visible',
  ];
  const wanted = new Set([
    ...criteria.flatMap((criterion) => candidates.find(criterion) ?? []),
    ...candidates.slice(0, MAX_EXAMPLES),
  ]);
  const chosen = [...wanted].slice(0, MAX_EXAMPLES);

  const render = (number: number): string =>
    htmlOf({ ...stage.comment(number), maths }, posts.get(plan.post[number] ?? 0)?.url);
  async function parentOf(parent = 0): Promise<Example['parent']> {
    if (parent === 0) return null;
    if (parent > 0) return { author: stage.comment(parent).author ?? null, excerpt: excerpt(render(parent), 100) };
    const stored = await findComment(reader(), -parent);
    return { author: stored?.authorName ?? null, excerpt: excerpt(stored?.html ?? '', 100) };
  }

  const examples: Example[] = [];
  for (const number of candidates.filter((number) => chosen.includes(number))) {
    const { author = null, createdAt = null, status } = stage.comment(number);
    const { title = 'the thread of its parent', url = null } = posts.get(plan.post[number] ?? 0) ?? {};
    const whole = render(number);
    const html = whole.length > MAX_HTML_LENGTH ? `<p>${escapeUTF8(excerpt(whole, 500))}</p>` : whole;
    const parent = await parentOf(plan.parent[number]);
    examples.push({ author, createdAt, status, html, page: { title, url }, parent });
  }
  return examples;
}
