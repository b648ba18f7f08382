import { redirect } from 'next/navigation';
import type { ReactNode } from 'react';
import { privatePage } from '@/components/site/metadata';
import { Problem } from '@/components/ui/problem';
import { rich } from '@/components/ui/rich';
import type { QueryProps } from '@/components/ui/route';
import { articleIn, findThreadOf } from '@/lib/embed/page';
import { t } from '@/lib/core/language/translate';
import { paths } from '@/lib/core/urls/paths';
import { queryText } from '@/lib/core/urls/url';

export const generateMetadata = privatePage(() => t('Comments'));

/** The target of an article's <noscript> link. */
export default async function OpenThreadPage({ searchParams }: QueryProps): Promise<ReactNode> {
  const query = await searchParams;
  const article = articleIn(query);
  const found = await findThreadOf(article);
  if (!found.ok) return <Problem refusal={found} />;
  if (found.value) redirect(`${paths.post(found.value.id)}#comments`);
  return (
    <>
      <h1>{t('No comments yet')}</h1>
      <p>{rich('Nobody has commented on {article}.', { article: <a href={article.url}>{article.url}</a> })}</p>
      <a className="button" href={paths.embedReply({ ...article, lang: queryText(query, 'lang') })}>
        {t('Write the first comment')}
      </a>
    </>
  );
}
