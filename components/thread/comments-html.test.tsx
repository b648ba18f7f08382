import { renderToStaticMarkup } from 'react-dom/server';
import { afterEach, expect, test, vi } from 'vitest';
import { deleteComment } from '@/lib/comments/delete';
import { editComment } from '@/lib/comments/edit';
import { vote } from '@/lib/comments/vote';
import { PSEUDO_LANGUAGE, pseudoText } from '@/lib/core/language/pseudo';
import { inLanguage } from '@/lib/core/language/scope';
import { sanitizeHtml } from '@/lib/text/html/sanitize';
import { parseThreadOptions } from '@/lib/thread/options';
import { loadThreadPage } from '@/lib/thread/page';
import { BUSH, CHAIN, seedComment, seedMany, seedPost } from '@/test/seed';
import { addMember, ok, withEmptySite } from '@/test/site';
import { Comment } from './comment';
import { commentsHtml } from './comments-html';

withEmptySite();
afterEach(() => void vi.useRealTimers());

test('reused markup is always what a fresh render would give, for every reader and after every change', async () => {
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
        const fresh = renderToStaticMarkup(comments.map((comment) => <Comment key={comment.id} comment={comment} />));
        expect((await commentsHtml(comments)).join('')).toBe(fresh);
        if (!query.q) expect(fresh).toContain(`id="c${own}"`);
      }
    }
  }
});

test('readers of two languages take turns on a large thread, and each reuses only their own markup', async () => {
  vi.setSystemTime(Date.now());
  const post = await seedPost();
  const ids = await seedMany(post, 520, BUSH);
  await seedComment(post, ids[0], '', 'Nameless', { authorName: null });

  function readIn(language: string) {
    return inLanguage(language, async () => {
      const { comments } = await loadThreadPage(null, post, parseThreadOptions({ show: 'all' }));
      const pieces = await commentsHtml(comments);
      const fresh = renderToStaticMarkup(comments.map((comment) => <Comment key={comment.id} comment={comment} />));
      expect(pieces.join('')).toBe(fresh);
      // Markup is found by a view's value, so copies must get the same buffers.
      return { comments, pieces, ofCopies: await commentsHtml(structuredClone(comments)), html: fresh };
    });
  }
  const [english, pseudo] = [await readIn('en'), await readIn(PSEUDO_LANGUAGE)];
  for (const words of ['Anonymous', 'Comment by', 'go to parent']) {
    expect([english, pseudo].map(({ html }) => html.includes(words))).toEqual([true, false]);
    expect([english, pseudo].map(({ html }) => html.includes(pseudoText(words)))).toEqual([false, true]);
  }

  for (const [language, first] of Object.entries({ en: english, [PSEUDO_LANGUAGE]: pseudo })) {
    const again = await readIn(language);
    expect(again.comments.every((view, index) => view.text === first.comments[index].text)).toBe(true);
    for (const pieces of [again.pieces, again.ofCopies]) {
      expect(pieces.every((piece, index) => piece === first.pieces[index])).toBe(true);
    }
  }
});
