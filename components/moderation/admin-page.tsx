import type { ReactNode } from 'react';
import { isAdmin, type Actor } from '@/lib/access/viewer';
import { t } from '@/lib/core/language/translate';
import { paths } from '@/lib/core/urls/paths';
import type { Query } from '@/lib/core/urls/url';
import { Done } from '../confirmation/done';
import { Tabs } from '../ui/tabs';

const SECTIONS = {
  Overview: { name: () => t('Overview'), href: paths.admin() },
  Queue: { name: () => t('Queue'), href: paths.adminQueue() },
  Comments: { name: () => t('Comments'), href: paths.adminComments() },
  Members: { name: () => t('Members'), href: paths.adminMembers() },
  Tags: { name: () => t('Tags'), href: paths.adminTags() },
  Log: { name: () => t('Log', { $context: 'noun' }), href: paths.adminLog() },
  Settings: { name: () => t('Settings'), href: paths.adminSettings() },
  Webhooks: { name: () => t('Webhooks'), href: paths.adminWebhooks() },
  Import: { name: () => t('Import', { $context: 'noun' }), href: paths.adminImport() },
  Backups: { name: () => t('Backups'), href: paths.adminBackups() },
};
type Section = keyof typeof SECTIONS;

const FOR_ADMINS: Section[] = ['Settings', 'Webhooks', 'Import', 'Backups'];

interface Props {
  viewer: Actor;
  section: Section;
  title?: string;
  query?: Query;
  children: ReactNode;
}

/** The layout of every admin page. It checks no permissions: each loader does that. */
export function AdminPage({ viewer, section, title, query = {}, children }: Props): ReactNode {
  const tabs = (Object.keys(SECTIONS) as Section[])
    .filter((key) => isAdmin(viewer) || !FOR_ADMINS.includes(key))
    .map((key) => ({ name: SECTIONS[key].name(), href: SECTIONS[key].href, isCurrent: key === section }));
  return (
    <div className="admin">
      <Tabs label={t('Admin')} tabs={tabs} />
      <div>
        <h1 dir="auto">{title ?? SECTIONS[section].name()}</h1>
        <Done query={query} />
        {children}
      </div>
    </div>
  );
}
