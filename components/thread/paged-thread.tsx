import type { ReactNode } from 'react';
import type { Actor } from '@/lib/accounts/viewer';
import { count } from '@/lib/count';
import type { ThreadPage } from '@/lib/thread/page';
import { Thread } from './thread';

/** One page of a post's comments, between the links to the pages around it. */
export function PagedThread({ viewer, page }: { viewer: Actor; page: ThreadPage }): ReactNode {
  const { post, options, comments, previous, next } = page;
  return (
    <>
      {previous && (
        <a className="more page" href={previous.href} rel="prev">
          ← Previous page: {count(previous.count, 'earlier comment')}
        </a>
      )}
      <Thread viewer={viewer} post={post} options={options} comments={comments} />
      {comments.length === 0 && !options.filter && !post.whyNoComment && (
        <p className="empty" id="no-comments">
          No comments yet. Yours can be the first.
        </p>
      )}
      {next && (
        <a className="more page" href={next.href} rel="next" data-more="page">
          Next page: {count(next.count, 'more comment')} →
        </a>
      )}
    </>
  );
}
