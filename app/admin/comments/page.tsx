import type { ReactNode } from 'react';
import { viewerOrLogin } from '@/components/account/viewer';
import { statusName } from '@/components/comment/status-name';
import { Options } from '@/components/form/options';
import { AdminPage } from '@/components/moderation/admin-page';
import { privatePage } from '@/components/site/metadata';
import { ReviewList } from '@/components/moderation/review-list';
import { Pager } from '@/components/ui/pager';
import { Problem } from '@/components/ui/problem';
import { rich } from '@/components/ui/rich';
import type { QueryProps } from '@/components/ui/route';
import { loadProfile } from '@/lib/accounts/profile';
import { t } from '@/lib/core/language/translate';
import { paths } from '@/lib/core/urls/paths';
import { queryChoice, queryId, queryPage, queryText } from '@/lib/core/urls/url';
import { COMMENT_STATUSES, loadAllComments } from '@/lib/moderation/review';

export const generateMetadata = privatePage(() => t('All comments'));

export default async function AllCommentsPage({ searchParams }: QueryProps): Promise<ReactNode> {
  const [viewer, query] = [await viewerOrLogin(), await searchParams];
  const status = queryChoice(query, 'status', COMMENT_STATUSES);
  const [post, author, words] = [queryText(query, 'post'), queryText(query, 'author'), queryText(query, 'q')];
  const memberId = queryId(query, 'member');
  const found = await loadAllComments(viewer, { status, post, author, memberId, words }, queryPage(query));
  if (!found.ok) return <Problem refusal={found} />;
  const member = memberId && (await loadProfile(memberId));
  return (
    <AdminPage viewer={viewer} section="Comments" query={query}>
      <form className="filters" action={paths.adminComments()}>
        <label>
          {t('Status')}
          <select name="status" defaultValue={status}>
            <option value="">{t('any', { $context: 'status of a comment' })}</option>
            <Options values={COMMENT_STATUSES} labelOf={statusName} />
          </select>
        </label>
        <label>
          {t('Post', { $context: 'noun' })}{' '}
          <input name="post" defaultValue={post} placeholder={t('link, id or title')} />
        </label>
        {memberId ? (
          <label className="choice">
            <input type="checkbox" name="member" value={memberId} defaultChecked />{' '}
            {rich('Only the member {name}', { name: <bdi>{member ? member.name : memberId}</bdi> })}
          </label>
        ) : (
          <label>
            {t('Author')} <input name="author" defaultValue={author} />
          </label>
        )}
        <label>
          {t('Words')} <input name="q" type="search" defaultValue={words} />
        </label>
        <button className="plain">{t('Filter', { $context: 'verb' })}</button>
      </form>
      {found.value.items.length > 0 ? (
        <ReviewList items={found.value.items} />
      ) : (
        <p className="empty">{t('No comment matches. Try fewer filters.')}</p>
      )}
      <Pager
        of={found.value}
        path={paths.adminComments()}
        parameters={{ status, post, author, member: memberId, q: words }}
      />
    </AdminPage>
  );
}
