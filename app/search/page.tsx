import type { ReactNode } from 'react';
import { heavyRequestRefusal } from '@/components/site/heavy-request';
import { privateMetadata } from '@/components/site/metadata';
import { Pager } from '@/components/ui/pager';
import { Prose } from '@/components/ui/prose';
import type { QueryProps } from '@/components/ui/route';
import { Time } from '@/components/ui/time';
import { paths, permalink } from '@/lib/paths';
import { queryPage, queryText } from '@/lib/url';
import { search } from '@/lib/search/search';
import { parseQuery } from '@/lib/search/words';
import { ANONYMOUS } from '@/lib/thread/view';

export const metadata = privateMetadata('Search');

function advice(words: string): string {
  if (!words) return 'Search posts and comments. Put a phrase in "quotes".';
  if (parseQuery(words).length === 0) return 'Search finds words and numbers, but no signs or emoji.';
  return 'Nothing has all of those words. Try fewer.';
}

export default async function SearchPage({ searchParams }: QueryProps): Promise<ReactNode> {
  const query = await searchParams;
  const words = queryText(query, 'q');
  const refusal = words ? await heavyRequestRefusal() : undefined;
  const results = await search(refusal ? '' : words, queryPage(query));
  return (
    <>
      <h1>Search</h1>
      <form role="search" className="search" action={paths.search()}>
        <input type="search" name="q" defaultValue={words} aria-label="Words to find" dir="auto" autoFocus={!words} />
        <button>Search</button>
      </form>
      {refusal && (
        <p className="error" role="alert">
          {refusal.message}
        </p>
      )}
      {results.items.map(({ postId, commentId, titleHtml, snippetHtml, author, createdAt }) => (
        <article key={`${postId} ${commentId}`} className="card">
          <h2 dir="auto">
            <a
              href={commentId ? permalink(commentId) : paths.post(postId)}
              dangerouslySetInnerHTML={{ __html: titleHtml }}
            />
          </h2>
          <p className="meta">
            <span>
              {commentId ? 'Comment' : 'Post'} by <bdi>{author ?? ANONYMOUS}</bdi>
            </span>
            <Time at={createdAt} />
          </p>
          <Prose html={snippetHtml} />
        </article>
      ))}
      {!refusal && results.items.length === 0 && <p className="empty">{advice(words)}</p>}
      {!refusal && <Pager of={results} path={paths.search()} parameters={{ q: words }} />}
    </>
  );
}
