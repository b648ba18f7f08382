import { engine, reader } from '@/db/engine/connection';
import { hasListedTag, listTags, resolveAliases, type TagCount } from '@/db/queries/posts/tags';
import { paged, type Paged } from '@/lib/core/paging';
import { tagName } from './names';

const TAGS_PER_PAGE = 200;

/** Lists the public tags, most used first. A tag is public only while a listed post has it. */
export function loadTags(page: number): Promise<Paged<TagCount>> {
  return paged(page, (slice) => listTags(engine().background, slice), TAGS_PER_PAGE);
}

/** The current name of a public tag, given any spelling or earlier name. */
export async function findTag(typed: string): Promise<string | undefined> {
  const [tag] = await resolveAliases(reader(), [tagName(typed)]);
  return tag && (await hasListedTag(reader(), tag)) ? tag : undefined;
}

export function hasTags(): Promise<boolean> {
  return hasListedTag(reader());
}
