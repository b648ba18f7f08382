import type { ReactNode } from 'react';
import type { Actor } from '@/lib/accounts/viewer';
import { withQuery } from '@/lib/url';
import { currentRequest } from '@/lib/request';
import { viewParameters, type ThreadOptions } from '@/lib/thread/options';
import type { PostView } from '@/lib/thread/post-view';
import type { CommentView } from '@/lib/thread/view';
import { voteAction } from '../comment/actions';
import { Form } from '../ui/form';
import { LiveThread } from './client/live-thread';
import { commentsHtml } from './comments-html';

/** From about 150 comments, the browser skips the layout of those that are out of sight. */
const LONG_HTML = 150_000;

interface Props {
  viewer: Actor;
  post: PostView;
  options: ThreadOptions;
  comments: CommentView[];
  /** The comment that the page is about, if it is not the post's. */
  targetId?: number;
}

export async function Thread({ viewer, post, options, comments, targetId }: Props): Promise<ReactNode> {
  const html = await commentsHtml(comments);
  const request = currentRequest();
  const path = targetId ? `/comments/${targetId}` : `/posts/${post.id}`;
  const back = withQuery(path, { ...viewParameters(options), after: targetId && options.after });
  return (
    <>
      {viewer && (
        <Form action={voteAction} id="vote">
          <input type="hidden" name="back" value={back} />
        </Form>
      )}
      <LiveThread
        html={request.wantsDocument ? handOver(html) : String(html)}
        isLong={html.length > LONG_HTML}
        page={{
          postId: post.id,
          viewerId: viewer?.id,
          targetId,
          version: post.isPublic ? post.version : undefined,
          newestFirst: options.sort === 'newest',
          isFiltered: options.filter !== undefined,
        }}
      />
    </>
  );
}

/** A prop would be sent twice, in the document and in Next's payload. This way the comments are sent once. */
function handOver(html: Buffer): undefined {
  currentRequest().threadHtml = html;
}
