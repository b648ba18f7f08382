import type { ReactNode } from 'react';
import { heavyRequestRefusal } from '@/components/site/heavy-request';
import { privatePage } from '@/components/site/metadata';
import { Alert } from '@/components/ui/alert';
import { Author } from '@/components/ui/author';
import { Pager } from '@/components/ui/pager';
import { Prose } from '@/components/ui/prose';
import { rich } from '@/components/ui/rich';
import type { QueryProps } from '@/components/ui/route';
import { Time } from '@/components/ui/time';
import { t } from '@/lib/core/language/translate';
import { paths, permalink } from '@/lib/core/urls/paths';
import { queryPage, queryText } from '@/lib/core/urls/url';
import { hasWords } from '@/lib/search/query';
import { isMemberName, search } from '@/lib/search/search';

export const generateMetadata = privatePage(() => t('Search', { $context: 'noun' }));

function advice(words: string, author: string): string {
  if (!words && !author) {
    return t(
      'Search posts and comments by their words, their author or both. A word also finds its other forms. Put an exact word or phrase in "quotes". End three or more letters with * to find every word that begins with them.',
    );
  }
  if (words && !hasWords(words)) return t('Search finds words and numbers, but no signs or emoji.');
  if (!author) return t('Nothing has all of those words. Try fewer.');
  return words
    ? t('Nothing by that author has all of those words. Give their whole name.')
    : t('Nothing by that author. Give their whole name.');
}

function byline(isComment: boolean, author: ReactNode): ReactNode {
  return isComment
    ? rich('<label>Comment by</label>{author}', { label: <span />, author })
    : rich('<label>Post by</label>{author}', { label: <span />, author });
}

export default async function SearchPage({ searchParams }: QueryProps): Promise<ReactNode> {
  const query = await searchParams;
  const [words, author] = [queryText(query, 'q'), queryText(query, 'author')];
  const refusal = words || author ? await heavyRequestRefusal() : undefined;
  const results = await (refusal ? search('', 1) : search(words, queryPage(query), author));
  return (
    <>
      <h1>{t('Search', { $context: 'noun' })}</h1>
      <form role="search" className="search" action={paths.search()}>
        <input
          type="search"
          name="q"
          defaultValue={words}
          aria-label={t('Words to find')}
          placeholder={t('Words')}
          dir="auto"
          autoFocus={!words && !author}
        />
        <input
          name="author"
          defaultValue={author}
          aria-label={t('Author')}
          placeholder={t('Author’s name')}
          dir="auto"
        />
        <button>{t('Search', { $context: 'verb' })}</button>
      </form>
      {refusal && <Alert>{refusal.message}</Alert>}
      {!refusal && !author && results.page === 1 && (await isMemberName(words)) && (
        <p className="aside">
          <a href={paths.search({ author: words })}>{rich('Find what {name} wrote', { name: <bdi>{words}</bdi> })}</a>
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
            {byline(commentId !== null, <Author person={person} />)}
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
