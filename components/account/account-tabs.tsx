import type { ReactNode } from 'react';
import type { Viewer } from '@/lib/accounts/viewer';
import { paths } from '@/lib/paths';
import { currentRequest } from '@/lib/request';
import { Tabs } from '../ui/tabs';

const PAGES = {
  Account: paths.account,
  Profile: paths.accountProfile,
  Reading: paths.accountReading,
  Saved: paths.saved,
  Drafts: paths.drafts,
};

/** Between a member's own pages. A guest has only one. */
export function AccountTabs({ viewer }: { viewer: Viewer }): ReactNode {
  if (viewer.kind !== 'member') return null;
  const tabs = Object.entries(PAGES).map(([name, path]) => ({
    name,
    href: path(),
    isCurrent: path.matches(currentRequest().url),
  }));
  return <Tabs label="Your pages" tabs={tabs} />;
}
