// Decides whether a file continues an earlier import or has a new origin. The file's name is not considered.
import { reader } from '@/db/engine/connection';
import { commentIdsByKey, commentsByKey, postKeysOf, type KnownComment } from '@/db/queries/transfer/imported';
import { importOrigins } from '@/db/queries/transfer/imports';
import type { ImportedComment } from '../records/format';
import { MINUTE } from '@/lib/core/runtime/time';
import { keysOf, originOfKey, type Keys } from '../records/keys';
import type { RecordStage, StagedFile } from './read';
import type { FormatName } from '../import-summary';
import { digest } from '@/lib/core/runtime/token';

const SAMPLES = 100;

export function namedOrigin(format: FormatName, source: string): string {
  return `${format}:${digest(['named', source], 12)}`;
}

/** The prefix of the file's import keys. */
export async function findOrigin(file: StagedFile): Promise<string> {
  const { format, site, options, stage } = file;
  if (options.source) return namedOrigin(format.name, options.source);
  const family = `${format.name}:${site ? digest([site], 10) : ''}`;
  if (format.idsAreUniqueIn === 'world') return family;

  // Tables name no site, and two sites can have had the same URL, so the comments themselves must agree.
  const fresh = `${family}.${digest([file.fingerprint], 10)}`;
  const postKeys = new Set((await postKeysOf(reader(), format.name)).filter((key) => key.startsWith(`${family}.`)));
  const listed = (await importOrigins(reader())).filter((origin) => origin.startsWith(`${family}.`));
  const earlier = new Set([...Array.from(postKeys, originOfKey), ...listed]);
  if (earlier.has(fresh)) return fresh;

  const sample = sampleOf(stage);
  const named: string[] = [];
  if (earlier.size > 0) for (const { post } of stage.posts()) if (post.isNamed) named.push(post.id);
  let best = { origin: fresh, rank: 0 };
  for (const origin of earlier) {
    const keys = keysOf(origin, format);
    let rank = await agreement(sample, keys);
    // A file that shares no id with an earlier import may still be its continuation.
    if (rank === undefined) {
      const continues = site || named.some((id) => postKeys.has(keys.post(id))) || (await holdsParents(sample, keys));
      rank = continues ? 0.5 : 0;
    }
    if (rank > best.rank) best = { origin, rank };
  }
  return best.origin;
}

/** Samples both ends and the middle, because an export may list the old comments first or last. */
function sampleOf(stage: RecordStage): ImportedComment[] {
  const numbers = new Set<number>();
  for (let step = 0; step < Math.min(SAMPLES, stage.size); step++) {
    numbers
      .add(step + 1)
      .add(stage.size - step)
      .add(Math.ceil(((step + 1) * stage.size) / SAMPLES));
  }
  return [...numbers].map((number) => stage.comment(number));
}

/** Returns a positive score if comments with the same id are mostly the same. Undefined if no id is shared. */
async function agreement(sample: ImportedComment[], keys: Keys): Promise<number | undefined> {
  const byKey = new Map(sample.map((comment) => [keys.comment(comment.postId, comment.id), comment]));
  const known = await commentsByKey(reader(), [...byKey.keys()]);
  if (known.length === 0) return undefined;
  return known.reduce((sum, here) => sum + likeness(here, byKey.get(here.importKey ?? '')), 0);
}

/** The text counts as much as the time and the author together. A field that either side lacks is ignored. */
function likeness(here: KnownComment, there?: ImportedComment): number {
  const vote = (isSame: boolean): number => (isSame ? 1 : -1);
  return (
    (here.body && there?.body ? 2 * vote(here.body === there.body) : 0) +
    (there?.createdAt ? vote(Math.abs(here.createdAt - there.createdAt) < MINUTE) : 0) +
    (here.authorName && there?.author ? vote(here.authorName === there.author) : 0)
  );
}

async function holdsParents(sample: ImportedComment[], keys: Keys): Promise<boolean> {
  const parents = sample.flatMap(({ postId, parentId, parentMayBePost }) =>
    parentId && !parentMayBePost ? keys.comment(postId, parentId) : [],
  );
  return (await commentIdsByKey(reader(), parents)).size > 0;
}
