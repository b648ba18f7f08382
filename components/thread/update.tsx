// Renders what an open thread needs to catch up: the comments whose digests differ, and the parts around them.
import type { ReactNode } from 'react';
import type { Actor } from '@/lib/access/viewer';
import type { CommentFragment, ThreadUpdate } from '@/lib/core/browser-protocol';
import type { UpdateRequest } from '@/lib/thread/page-state';
import { loadUpdatedPage } from '@/lib/thread/update';
import type { CommentView } from '@/lib/thread/view';
import { recordVisit } from '@/lib/thread/visit';
import { badgesOf } from '../site/badges';
import { toHtml } from '../ui/to-html';
import { renderComments } from './comments-html';
import { CommentCount, LinkAfter, LinkBefore, NewsLink, ReloadOffer, RepliesOffer } from './slots';

/** Returns undefined if the page must be reloaded. */
export async function renderUpdate(viewer: Actor, request: UpdateRequest): Promise<ThreadUpdate | undefined> {
  const page = await loadUpdatedPage(viewer, request);
  if (!page) return undefined;
  if (page.visit) await recordVisit(page.visit);
  const parts: Record<string, ReactNode> = {
    count: <CommentCount number={page.commentCount} />,
    news: <NewsLink news={page.news} />,
    before: <LinkBefore {...page} />,
    after: <LinkAfter {...page} />,
    offer: page.isOutdated ? <ReloadOffer /> : <RepliesOffer number={page.offeredCount} />,
    ...(viewer && (await badgesOf(viewer))),
  };
  const slots: ThreadUpdate['slots'] = {};
  for (const [name, part] of Object.entries(parts)) slots[name] = await toHtml(part);
  const comments = await changedFragments(page.comments, request.digests);
  return { removed: page.removed, comments, slots, revision: page.revision };
}

async function changedFragments(comments: CommentView[], digests: Map<number, string>): Promise<CommentFragment[]> {
  const markupOf = await renderComments(comments);
  const fragments: CommentFragment[] = [];
  function collect(siblings: CommentView[], parentId?: number): void {
    siblings.forEach((view, index) => {
      const { digest, opening, closing } = markupOf(view);
      if (digest !== digests.get(view.id)) {
        fragments.push({ parentId, afterId: siblings[index - 1]?.id, html: `${opening}${closing}` });
      }
      collect(view.replies, view.id);
    });
  }
  collect(comments);
  return fragments;
}
