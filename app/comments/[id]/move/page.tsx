import type { ReactNode } from 'react';
import { viewerOrLogin } from '@/components/account/viewer';
import { Card } from '@/components/comment/card';
import { MoveForms } from '@/components/moderation/move-form';
import { privatePage } from '@/components/site/metadata';
import { Problem } from '@/components/ui/problem';
import { idOf, type IdProps, type QueryProps } from '@/components/ui/route';
import { t } from '@/lib/core/language/translate';
import { queryPage, queryText } from '@/lib/core/urls/url';
import { loadDestinations } from '@/lib/moderation/destinations';

export const generateMetadata = privatePage(() => t('Move a subtree'));

export default async function MovePage(props: IdProps & QueryProps): Promise<ReactNode> {
  const query = await props.searchParams;
  const [words, page] = [queryText(query, 'q'), queryPage(query)];
  const found = await loadDestinations(await viewerOrLogin(), await idOf(props), words, page);
  if (!found.ok) return <Problem refusal={found} />;
  return (
    <>
      <h1>{t('Move a subtree')}</h1>
      <Card comment={found.value.card} />
      <p>
        {t('This comment moves with {replies, plural, one {# reply} other {# replies}}. Their links keep working.', {
          replies: found.value.replies,
        })}
      </p>
      <MoveForms destinations={found.value} words={words} page={page} />
    </>
  );
}
