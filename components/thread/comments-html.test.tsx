import { renderToStaticMarkup } from 'react-dom/server';
import { afterEach, expect, test, vi } from 'vitest';
import { deleteComment } from '@/lib/comments/delete';
import { editComment } from '@/lib/comments/edit';
import { vote } from '@/lib/comments/vote';
import { sanitizeHtml } from '@/lib/markdown/sanitize';
import { parseThreadOptions } from '@/lib/thread/options';
import { loadThreadPage } from '@/lib/thread/page';
import { BUSH, CHAIN, seedComment, seedMany, seedPost } from '@/test/seed';
import { addMember, ok, withEmptySite } from '@/test/site';
import { Comment } from './comment';
import { commentsHtml } from './comments-html';

withEmptySite();
afterEach(() => void vi.useRealTimers());

test('reused markup is always what rendering anew would give, for every reader and after every change', async () => {
  vi.setSystemTime(Date.now());
  const [ann, bob, moderator] = [await addMember('Ann'), await addMember('Bob'), await addMember('Mod', 'moderator')];
  const post = await seedPost(ann);
  const ids = [...(await seedMany(post, 520, BUSH)), ...(await seedMany(post, 30, CHAIN))];
  const own = await seedComment(post, ids[5], ann, '</footer></article> 🙂');
  await seedComment(post, own, '</article>', 'imported', {
    html: sanitizeHtml('<article><footer>a</footer></article>b'),
  });

  const changes = [
    async () => {},
    async () => ok(await vote(bob, own, 1)),
    async () => ok(await editComment(ann, own, { body: 'edited', revision: 0 })),
    () => seedComment(post, ids[5], bob, 'held', { status: 'pending' }),
    async () => ok(await deleteComment(moderator, ids[1], { scope: 'comment' })),
    async () => vi.setSystemTime(Date.now() + 3_600_000),
  ];
  for (const change of changes) {
    await change();
    for (const viewer of [null, ann, bob, moderator]) {
      for (const query of [{}, { sort: 'newest', show: 'all' }, { q: 'edited' }]) {
        const { comments } = await loadThreadPage(viewer, post, parseThreadOptions(query));
        const anew = renderToStaticMarkup(comments.map((comment) => <Comment key={comment.id} comment={comment} />));
        expect((await commentsHtml(comments)).join('')).toBe(anew);
        if (!query.q) expect(anew).toContain(`id="c${own}"`);
      }
    }
  }
});
