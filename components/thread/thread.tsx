import type { ReactNode } from 'react';
import type { Actor } from '@/lib/access/viewer';
import { paths } from '@/lib/core/urls/paths';
import { currentRequest } from '@/lib/core/request';
import { viewParameters } from '@/lib/thread/options';
import type { ThreadPage } from '@/lib/thread/page';
import type { SubthreadPage } from '@/lib/thread/subthread';
import { markAction, voteAction } from '../comment/actions';
import { draftsOf, ReplyForm } from '../comment/comment-forms';
import { isEmbedPage } from '../embed/framing';
import { Slot } from '../ui/slot';
import { commentsHtml } from './comments-html';
import { LinkAfter, LinkBefore } from './slots';
import { ThreadControls } from './thread-parts';

/** Above this many bytes, about 150 comments, the browser is told to skip the layout of off-screen comments. */
const LONG_HTML = 150_000;

/** Renders a page of comments, its paging links, and the data and templates that browser/thread/ needs. */
export async function Thread({
  viewer,
  page,
}: {
  viewer: Actor;
  page: ThreadPage | SubthreadPage;
}): Promise<ReactNode> {
  const { post, options, comments, state, previous, next, earlier } = page;
  const { targetId } = state;
  const html = await commentsHtml(comments);
  // The server inserts these bytes into #thread. React would decode them, copy them into Next's payload and encode them again.
  currentRequest().threadHtml = html;
  const isLong = html.reduce((sum, { length }) => sum + length, 0) > LONG_HTML;
  const view = viewParameters(options);
  const back = targetId ? paths.comment(targetId, { ...view, after: options.after }) : paths.post(post.id, view);
  return (
    <>
      <Slot name="before">
        <LinkBefore previous={previous} earlier={earlier} />
      </Slot>
      {/* Tells thread.css whether scripts run. */}
      {isLong && (
        <noscript>
          <i />
        </noscript>
      )}
      <div
        id="thread"
        className={isLong ? 'long' : undefined}
        data-post={post.id}
        data-target={targetId}
        data-state={JSON.stringify(state)}
        data-revision={page.revision}
        data-update={paths.updateThread(post.id)}
        data-stream={post.isPublic ? paths.stream() : undefined}
        data-drafts={draftsOf(viewer)}
      />
      <Slot name="after">
        <LinkAfter next={next} isEmpty={comments.length === 0 && !options.filter && !post.whyNoComment} />
      </Slot>
      <div className="live" role="status">
        <Slot name="offer" />
      </div>
      <ThreadControls
        back={back}
        forms={!viewer ? [] : viewer.kind === 'member' ? ['vote', 'mark'] : ['vote']}
        actions={{ vote: voteAction, mark: markAction }}
      />
      {/* A short thread's frame is hidden until it has loaded, so laying out a part of it would be wasted. */}
      {isEmbedPage() && !isLong && <link rel="expect" href="#keys" blocking="render" />}
      {/* Other forms are fetched from their pages. This one opens at once, and without a connection. */}
      <template id="reply-form">
        <ReplyForm viewer={viewer} postId={post.id} parentId="" cancelTo={back} />
      </template>
    </>
  );
}
