import type { ReactNode } from 'react';
import { isAdmin, type Actor } from '@/lib/access/viewer';
import { t } from '@/lib/core/language/translate';
import { paths } from '@/lib/core/urls/paths';
import type { Query } from '@/lib/core/urls/url';
import { Done } from '../confirmation/done';
import { Tabs } from '../ui/tabs';

const SECTIONS = {
  Overview: paths.admin(),
  Queue: paths.adminQueue(),
  Comments: paths.adminComments(),
  Members: paths.adminMembers(),
  Tags: paths.adminTags(),
  Log: paths.adminLog(),
  Settings: paths.adminSettings(),
  Webhooks: paths.adminWebhooks(),
  Import: paths.adminImport(),
  Backups: paths.adminBackups(),
};
type Section = keyof typeof SECTIONS;

const FOR_ADMINS: Section[] = ['Settings', 'Webhooks', 'Import', 'Backups'];

function sectionNames(): Record<Section, string> {
  return {
    Overview: t('Overview'),
    Queue: t('Queue'),
    Comments: t('Comments'),
    Members: t('Members'),
    Tags: t('Tags'),
    Log: t('Log', { $context: 'noun' }),
    Settings: t('Settings'),
    Webhooks: t('Webhooks'),
    Import: t('Import', { $context: 'noun' }),
    Backups: t('Backups'),
  };
}

interface Props {
  viewer: Actor;
  section: Section;
  title?: string;
  query?: Query;
  children: ReactNode;
}

/** The layout of every admin page. It checks no permissions: each loader does that. */
export function AdminPage({ viewer, section, title, query = {}, children }: Props): ReactNode {
  const names = sectionNames();
  const tabs = (Object.keys(SECTIONS) as Section[])
    .filter((name) => isAdmin(viewer) || !FOR_ADMINS.includes(name))
    .map((name) => ({ name: names[name], href: SECTIONS[name], isCurrent: name === section }));
  return (
    <div className="admin">
      <Tabs label={t('Admin')} tabs={tabs} />
      <div>
        <h1 dir="auto">{title ?? names[section]}</h1>
        <Done query={query} />
        {children}
      </div>
    </div>
  );
}
