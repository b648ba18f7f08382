// Hacker News keeps stories and comments in one table, where a comment names only its parent.
import { dataOf, idOf } from '../parsing/values';
import type { Cells, Row } from './rows/row';

export type StoryFinder = (row: Row) => Cells | undefined;

export function isStory({ cells }: Row): boolean {
  return /^(story|job|poll)$/.test(cells.type ?? '') && Boolean(dataOf(cells.post)) && !dataOf(cells.parent_id);
}

/** Reads the whole table, because a story may come after its comments. */
export async function findStories(rows: () => AsyncIterable<Row>): Promise<StoryFinder> {
  const stories = new Map<string | undefined, Cells | undefined>();
  for await (const row of rows()) if (isStory(row)) stories.set(idOf(row.cells.id, row.where), row.cells);
  stories.delete(undefined);
  if (stories.size === 0) return () => undefined;

  const parents = new Map<string | undefined, string | undefined>();
  for await (const { cells, where } of rows()) parents.set(idOf(cells.id, where), idOf(cells.parent_id, where));
  return ({ cells, where }) => {
    const path = new Set<string>();
    let id = idOf(cells.id, where);
    for (; id && !stories.has(id) && !path.has(id); id = parents.get(id)) path.add(id);
    const story = stories.get(id);
    for (const step of path) stories.set(step, story);
    return story;
  };
}
