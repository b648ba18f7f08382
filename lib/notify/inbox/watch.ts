// Moderators can watch the site, and are then notified of every new post and comment, even held ones.
import type { Db, Tx } from '@/db/engine/engine';
import { listStaff, updateMember, type MemberRow } from '@/db/queries/accounts/members';
import { insertNotices } from '@/db/queries/notify/notices';
import type { PostHead } from '@/db/queries/posts/posts';
import { SAMPLE_KEY } from '@/db/queries/transfer/whole-site';
import type { WatchScope } from '@/db/vocabulary';
import { requireModerator, type Actor } from '@/lib/access/viewer';
import { mailPost } from '../mail/notices';
import { writeConcurrently, type Result } from '@/lib/core/use-case';

export { WATCH_SCOPES, type WatchScope } from '@/db/vocabulary';

export function watchScopeOf({ watchScope, role }: MemberRow): WatchScope {
  return watchScope ?? (role === 'admin' ? 'articles' : 'none');
}

export function chooseWatchScope(actor: Actor, watchScope: WatchScope): Promise<Result> {
  return writeConcurrently(async (tx) => {
    requireModerator(actor);
    await updateMember(tx, actor.id, { watchScope });
  });
}

/** The ids of the moderators who watch this post. */
export async function watchersOf(db: Db, { urlKey, importKey }: PostHead): Promise<number[]> {
  const isArticle = urlKey !== null || (importKey !== null && importKey !== SAMPLE_KEY);
  const scopes: WatchScope[] = isArticle ? ['articles', 'all'] : ['all'];
  const watches = (member: MemberRow): boolean => scopes.includes(watchScopeOf(member));
  return (await listStaff(db)).filter(watches).map(({ id }) => id);
}

export async function announcePost(tx: Tx, post: PostHead): Promise<void> {
  const others = (await watchersOf(tx, post)).filter((id) => id !== post.authorId);
  await mailPost(tx, await insertNotices(tx, others, { kind: 'watch', postId: post.id }), 'watch', post);
}
