import { reader } from '@/db/engine/connection';
import type { Tx } from '@/db/engine/engine';
import { addImageUses } from '@/db/queries/site/images';
import { findPostHead, insertPost, type NewPost, type PostHead, updatePost } from '@/db/queries/posts/posts';
import { resolveAliases, setPostTags } from '@/db/queries/posts/tags';
import { postIdByKey } from '@/db/queries/transfer/imported';
import { undoneKey } from '@/db/queries/transfer/undo';
import type { ImportedPost } from '../records/format';
import { htmlOf } from '@/lib/text/prepare';
import { isPathKey, siteKey, threadKey, webPath } from '@/lib/core/urls/url-key';
import { indexedWords } from '@/lib/text/words/words';
import type { Settings } from '@/lib/core/settings/settings';
import { BATCH_LENGTH, BATCH_ROWS, type Ledger } from './ledger';
import { threadToJoin } from './join-thread';
import type { Keys } from '../records/keys';
import type { Plan } from './plan';
import type { StagedFile } from './read';
import { urlOnSite } from './normalise';
import { quoted } from '../import-warnings';
import { writeBatch } from '@/db/engine/batches';

/** A post of the file, as the site has it. In a dry run, a new one has no id. */
export interface Destination {
  id?: number;
  title: string;
  url?: string;
  createdAt: number;
}

/** The context shared by `writePosts` and `writeComments`. */
export interface Writing {
  file: StagedFile;
  keys: Keys;
  plan: Plan;
  ledger: Ledger;
  settings: Settings;
}

interface Prepared {
  destination: Destination;
  row: NewPost & { importKey: string };
  words: string;
  tags: string[];
}

/** Creates the posts that are missing, and returns all by their numbers in the stage. */
export async function writePosts(writing: Writing): Promise<Map<number, Destination>> {
  const { file, keys, plan, ledger, settings } = writing;
  const needed = new Set<number | undefined>();
  for (const number of plan.order) if (plan.parent[number] === 0) needed.add(plan.post[number]);

  const destinations = new Map<number, Destination>();
  const batch: Prepared[] = [];
  let length = 0;
  const created = ledger.earlierPostIds();
  async function flush(): Promise<void> {
    for (const id of await ledger.write('postIds', (tx) => insertBatch(tx, batch))) created.add(id);
  }

  for (const { number, post, firstAt } of file.stage.posts()) {
    const importKey = post.importKey ?? keys.post(post.key ?? post.id);
    const stored =
      (await findImported(post, importKey, needed.has(number), file)) ??
      (await threadToJoin(post, { file, origins: settings.embedOrigins, created }));
    const id = stored?.id;
    // Replies follow their parents, so a post that would get only replies would stay empty.
    if (!id && !post.standsAlone && !needed.has(number)) continue;
    const destination = {
      id,
      title: stored?.title ?? post.title,
      url: post.url,
      createdAt: post.createdAt ?? firstAt ?? Date.now(),
    };
    destinations.set(number, destination);
    if (id || file.options.dryRun) continue;

    const row = { ...rowOf(post, destination.createdAt, settings.maths === 'on'), importKey };
    const words = row.erasedAt ? '' : indexedWords(row.html, row.title);
    batch.push({ destination, row, words, tags: post.tags ?? [] });
    if (batch.length >= BATCH_ROWS / 5 || (length += post.body.length) >= BATCH_LENGTH) {
      await flush();
      batch.length = length = 0;
    }
  }
  if (batch.length > 0) await flush();
  return destinations;
}

/** Finds the post from an earlier import of the same origin. With `--site-url`, its path becomes a full URL. */
async function findImported(
  post: ImportedPost,
  importKey: string,
  hasNewComments: boolean,
  { options, warnings }: StagedFile,
): Promise<PostHead | undefined> {
  const id = post.siteId ?? (await postIdByKey(reader(), importKey));
  const stored = id ? await findPostHead(reader(), id) : undefined;
  if (hasNewComments && stored?.status === 'deleted')
    warnings.add('A post was deleted here, so its new comments cannot be seen', quoted(post.title));
  // A pending post may hide only its author's comments, so it is published. Its text stays held.
  if (hasNewComments && stored?.status === 'pending' && !options.dryRun)
    await writeBatch((tx) => updatePost(tx, stored.id, { status: 'published' }));
  const path = isPathKey(stored?.urlKey ?? '') && webPath(stored?.url);
  if (id && path && options.siteUrl) {
    const url = urlOnSite(path, options.siteUrl);
    warnings.add('A page that is here under its path gets its full URL', quoted(url));
    if (!options.dryRun) await writeBatch((tx) => updatePost(tx, id, { url, urlKey: threadKey(url) }));
  } else if (options.siteUrl && stored?.url && siteKey(stored.url) !== siteKey(post.url)) {
    warnings.add('A page is here under another URL, which stays. To change it, move the threads', quoted(stored.url));
  }
  return stored;
}

/** Returns the ids of the newly inserted posts. */
async function insertBatch(tx: Tx, batch: Prepared[]): Promise<number[]> {
  const added: number[] = [];
  for (const { destination, row, words, tags } of batch) {
    // Another process may be importing the same file.
    destination.id = await postIdByKey(tx, row.importKey);
    if (destination.id) continue;
    destination.id = (await refillPlaceholder(tx, row, words)) ?? (await insertPost(tx, row, words));
    await addImageUses(tx, { postId: destination.id }, row.referents);
    if (tags.length > 0) await setPostTags(tx, destination.id, await resolveAliases(tx, tags));
    added.push(destination.id);
  }
  return added;
}

/** An undo leaves a placeholder for a post that has other people's comments. Returns its id, if it can be used. */
async function refillPlaceholder(tx: Tx, row: Prepared['row'], words: string): Promise<number | undefined> {
  const id = await postIdByKey(tx, undoneKey(row.importKey));
  const placeholder = id ? await findPostHead(tx, id) : undefined;
  if (!placeholder) return undefined;
  if (placeholder.status !== row.status) {
    await updatePost(tx, placeholder.id, { importKey: null });
    return undefined;
  }
  // An admin may have given it a new text, and it may have moved.
  const { activeAt, urlKey } = placeholder;
  if (placeholder.erasedAt === null) await updatePost(tx, placeholder.id, { importKey: row.importKey });
  else await updatePost(tx, placeholder.id, { erasedAt: null, ...row, activeAt, urlKey, revision: 0 }, words);
  return placeholder.id;
}

function rowOf(post: ImportedPost, createdAt: number, maths: boolean): NewPost {
  const { title, url, embedKey, format, body, referents, editedAt } = post;
  return {
    ...{ title, url, embedKey, format, body, referents, editedAt, createdAt },
    authorName: post.author,
    status: post.isDraft ? 'draft' : 'published',
    activeAt: Math.min(createdAt, Date.now()),
    lockedAt: post.isClosed ? Date.now() : null,
    urlKey: url && threadKey(url, post.isFoundByPath),
    html: htmlOf({ ...post, maths }, url),
    ...post.state,
  };
}
