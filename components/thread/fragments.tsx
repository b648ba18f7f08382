// The /fragments routes. They serve only pages of an earlier release that were left open during an upgrade.
import { parseId, queryId, queryText, type Query } from '@/lib/core/urls/url';
import { loadCommentDetails, loadDeletionChoices, type DeletionChoices } from '@/lib/comments/details';
import { noSuchComment } from '@/lib/comments/find';
import { t } from '@/lib/core/language/translate';
import { parseThreadOptions } from '@/lib/thread/options';
import { loadSingleComments } from '@/lib/thread/single';
import { loadSubthreadPage } from '@/lib/thread/subthread';
import type { CommentView } from '@/lib/thread/view';
import { recordVisit } from '@/lib/thread/visit';
import { currentViewer } from '../account/viewer';
import { filterRefusal } from '../site/heavy-request';
import { toHtml } from '../ui/to-html';
import { More } from './comment';
import { commentsHtml } from './comments-html';

interface Fragments {
  comments: { commentCount: number; comments: { id: number; parentId: number | null; html: string }[] };
  replies: { html: string };
  edit: { body: string; revision: number };
  delete: DeletionChoices;
}

/** With `areSeen`, it also records the member's visit. */
async function commentsFragment(
  postId: number,
  ids: number[],
  areSeen = false,
): Promise<Fragments['comments'] | undefined> {
  const found = await loadSingleComments(await currentViewer(), postId, ids);
  if (!found) return undefined;
  if (found.visit && areSeen) await recordVisit(found.visit);
  const comments = found.comments.map(async (comment) => ({
    id: comment.id,
    parentId: comment.parentId,
    html: (await commentsHtml([comment])).join(''),
  }));
  return { commentCount: found.commentCount, comments: await Promise.all(comments) };
}

function moreHtml({ more }: CommentView): Promise<string> {
  return toHtml(more && <More link={more} />);
}

/** Each takes the id of a post or of a comment, and returns its fragment or says why there is none. */
const LOADERS: { [Kind in keyof Fragments]: (id: number, query: Query) => Promise<Fragments[Kind] | string> } = {
  async comments(postId, query) {
    const ids = queryText(query, 'ids')
      .split(',')
      .flatMap((id) => parseId(id) ?? []);
    return (await commentsFragment(postId, ids, queryText(query, 'seen') !== '')) ?? t('This post has been deleted.');
  },

  async replies(id, query) {
    const page = await loadSubthreadPage(
      await currentViewer(),
      id,
      parseThreadOptions(query),
      queryId(query, 'depth') ?? 1,
    );
    return page
      ? { html: (await commentsHtml(page.target.replies)).join('') + (await moreHtml(page.target)) }
      : noSuchComment();
  },

  async edit(id) {
    const details = await loadCommentDetails(await currentViewer(), id);
    return details?.whyNoEdit ?? details?.source ?? noSuchComment();
  },

  async delete(id) {
    const choices = await loadDeletionChoices(await currentViewer(), id);
    return choices === 'forbidden'
      ? t('You cannot delete this. You may have been signed out.')
      : (choices ?? noSuchComment());
  },
};

export async function fragmentResponse(kind: string, id: number, query: Query): Promise<Response> {
  const load = Object.entries(LOADERS).find(([name]) => name === kind)?.[1];
  const headers = { 'cache-control': 'private, no-store' };
  const refusal = kind === 'replies' && (await filterRefusal(parseThreadOptions(query)));
  if (refusal) {
    const limited = { status: 429, headers: { ...headers, 'retry-after': String(refusal.retryAfter) } };
    return Response.json({ message: refusal.message }, limited);
  }
  const fragment = (await load?.(id, query)) ?? t('Not found.');
  if (typeof fragment === 'string') return Response.json({ message: fragment }, { status: 404, headers });
  return Response.json(fragment, { headers });
}
