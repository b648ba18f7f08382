import type { ReactNode } from 'react';
import type { Viewer } from '@/lib/access/viewer';
import { t } from '@/lib/core/language/translate';
import { paths } from '@/lib/core/urls/paths';
import { currentRequest } from '@/lib/core/request';
import { Tabs } from '../ui/tabs';

/** Tabs for a member's own pages. A guest has only one page, and gets none. */
export function AccountTabs({ viewer }: { viewer: Viewer }): ReactNode {
  if (viewer.kind !== 'member') return null;
  const pages = [
    { name: t('Account'), path: paths.account },
    { name: t('Profile'), path: paths.accountProfile },
    { name: t('Reading'), path: paths.accountReading },
    { name: t('Saved', { $context: 'saved posts and comments' }), path: paths.saved },
    { name: t('Drafts'), path: paths.drafts },
  ];
  const tabs = pages.map(({ name, path }) => ({
    name,
    href: path(),
    isCurrent: path.matches(currentRequest().url),
  }));
  return <Tabs label={t('Your pages')} tabs={tabs} />;
}
