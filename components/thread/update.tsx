// Renders what an open thread needs to catch up: the comments whose digests differ, and the parts around them.
import type { ReactNode } from 'react';
import type { Actor } from '@/lib/access/viewer';
import type { CommentFragment, ThreadUpdate } from '@/lib/core/browser-protocol';
import type { UpdateRequest } from '@/lib/thread/page-state';
import { loadUpdatedPage } from '@/lib/thread/update';
import { recordVisit } from '@/lib/thread/visit';
import { badgesOf } from '../site/badges';
import { toHtml } from '../ui/to-html';
import { renderComments, type RenderedComment } from './comments-html';
import { CommentCount, LinkAfter, LinkBefore, NewsLink, ReloadOffer, RepliesOffer } from './slots';

/** Undefined if only a new page can show the thread as it is now. */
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
  const comments = changedFragments(await renderComments(page.comments), request.digests);
  return { removed: page.removed, comments, slots, revision: page.revision };
}

function changedFragments(comments: RenderedComment[], digests: Map<number, string>): CommentFragment[] {
  const fragments: CommentFragment[] = [];
  function collect(siblings: RenderedComment[], parentId?: number): void {
    siblings.forEach(({ shell: { view, digest, opening, closing }, replies }, index) => {
      if (digest !== digests.get(view.id)) {
        fragments.push({ parentId, afterId: siblings[index - 1]?.shell.view.id, html: `${opening}${closing}` });
      }
      collect(replies, view.id);
    });
  }
  collect(comments);
  return fragments;
}
