import type { CommentView, MoreLink } from '@/lib/thread/view';
import { Comment, More } from './comment';

/** As a string, comments skip Next's payload format, which takes several times as long to write and read. */
export async function commentsHtml(comments: CommentView[], more?: MoreLink): Promise<string> {
  const { renderToStaticMarkup } = await import('react-dom/server');
  return renderToStaticMarkup(
    <>
      {comments.map((comment) => (
        <Comment key={comment.id} comment={comment} />
      ))}
      {more && <More link={more} />}
    </>,
  );
}
