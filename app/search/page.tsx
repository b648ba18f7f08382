import type { ReactNode } from 'react';
import { heavyRequestRefusal } from '@/components/site/heavy-request';
import { privatePage } from '@/components/site/metadata';
import { Author } from '@/components/ui/author';
import { Pager } from '@/components/ui/pager';
import { Prose } from '@/components/ui/prose';
import type { QueryProps } from '@/components/ui/route';
import { Time } from '@/components/ui/time';
import { t } from '@/lib/language/translate';
import { paths, permalink } from '@/lib/paths';
import { queryPage, queryText } from '@/lib/url';
import { isMemberName, search } from '@/lib/search/search';
import { parseQuery } from '@/lib/search/words';

export const generateMetadata = privatePage(() => t('Search'));

function advice(words: string, author: string): string {
  if (!words && !author)
    return 'Search posts and comments by their words, their author or both. Put a phrase in "quotes".';
  if (words && parseQuery(words).length === 0) return 'Search finds words and numbers, but no signs or emoji.';
  if (author) return `Nothing by that author${words && ' has all of those words'}. Give their whole name.`;
  return 'Nothing has all of those words. Try fewer.';
}

export default async function SearchPage({ searchParams }: QueryProps): Promise<ReactNode> {
  const query = await searchParams;
  const [words, author] = [queryText(query, 'q'), queryText(query, 'author')];
  const refusal = words || author ? await heavyRequestRefusal() : undefined;
  const results = await (refusal ? search('', 1) : search(words, queryPage(query), author));
  return (
    <>
      <h1>Search</h1>
      <form role="search" className="search" action={paths.search()}>
        <input
          type="search"
          name="q"
          defaultValue={words}
          aria-label="Words to find"
          placeholder="Words"
          dir="auto"
          autoFocus={!words && !author}
        />
        <input name="author" defaultValue={author} aria-label="Author" placeholder="Author’s name" dir="auto" />
        <button>Search</button>
      </form>
      {refusal && (
        <p className="error" role="alert">
          {refusal.message}
        </p>
      )}
      {!refusal && !author && results.page === 1 && (await isMemberName(words)) && (
        <p className="aside">
          <a href={paths.search({ author: words })}>
            Find what <bdi>{words}</bdi> wrote
          </a>
        </p>
      )}
      {results.items.map(({ postId, commentId, titleHtml, snippetHtml, person, createdAt }) => (
        <article key={`${postId} ${commentId}`} className="card">
          <h2 dir="auto">
            <a
              href={commentId ? permalink(commentId) : paths.post(postId)}
              dangerouslySetInnerHTML={{ __html: titleHtml }}
            />
          </h2>
          <p className="meta">
            <span>{commentId ? 'Comment' : 'Post'} by</span>
            <Author person={person} />
            <Time at={createdAt} />
          </p>
          <Prose html={snippetHtml} />
        </article>
      ))}
      {!refusal && results.items.length === 0 && <p className="empty">{advice(words, author)}</p>}
      {!refusal && <Pager of={results} path={paths.search()} parameters={{ q: words, author }} />}
    </>
  );
}
