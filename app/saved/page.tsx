import type { ReactNode } from 'react';
import { AccountTabs } from '@/components/account/account-tabs';
import { viewerOrLogin } from '@/components/account/viewer';
import { markAction } from '@/components/comment/actions';
import { Card } from '@/components/comment/card';
import { privatePage } from '@/components/site/metadata';
import { Form } from '@/components/form/form';
import { Pager } from '@/components/ui/pager';
import { Problem } from '@/components/ui/problem';
import { type QueryProps } from '@/components/ui/route';
import { loadSavedComments } from '@/lib/comments/save';
import { t } from '@/lib/core/language/translate';
import { paths, permalink } from '@/lib/core/urls/paths';
import { queryPage } from '@/lib/core/urls/url';

export const generateMetadata = privatePage(() => t('Saved comments'));

export default async function SavedPage({ searchParams }: QueryProps): Promise<ReactNode> {
  const [viewer, page] = [await viewerOrLogin(), queryPage(await searchParams)];
  const saved = await loadSavedComments(viewer, page);
  if (!saved.ok) return <Problem refusal={saved} />;
  return (
    <>
      <AccountTabs viewer={viewer} />
      <h1>{t('Saved comments')}</h1>
      <Form action={markAction}>
        <input type="hidden" name="back" value={paths.saved({ page: page > 1 && page })} />
        {saved.value.items.map((comment) => (
          <Card key={comment.id} comment={comment}>
            <p className="meta">
              <a href={permalink(comment.id)}>{t('see in context')}</a>
              <button name="unsave" value={comment.id} className="link">
                {t('unsave', { $context: 'verb, in a comment’s menu' })}
              </button>
            </p>
          </Card>
        ))}
      </Form>
      {saved.value.items.length === 0 && (
        <p className="empty">{t('Nothing here. Choose “save” in a comment’s ⋯ menu. Only you see what you save.')}</p>
      )}
      <Pager of={saved.value} path={paths.saved()} />
    </>
  );
}
