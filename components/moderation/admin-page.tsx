import type { ReactNode } from 'react';
import { isAdmin, type Actor } from '@/lib/accounts/viewer';
import { paths } from '@/lib/paths';
import type { Query } from '@/lib/url';
import { Done } from '../ui/done';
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

const FOR_ADMINS: string[] = ['Settings', 'Webhooks', 'Import', 'Backups'] satisfies Section[];

interface Props {
  viewer: Actor;
  section: Section;
  title?: string;
  query?: Query;
  children: ReactNode;
}

/** The layout of every admin page. It checks no permissions: each loader does that. */
export function AdminPage({ viewer, section, title = section, query = {}, children }: Props): ReactNode {
  const tabs = Object.entries(SECTIONS)
    .filter(([name]) => isAdmin(viewer) || !FOR_ADMINS.includes(name))
    .map(([name, href]) => ({ name, href, isCurrent: name === section }));
  return (
    <div className="admin">
      <Tabs label="Admin" tabs={tabs} />
      <div>
        <h1 dir="auto">{title}</h1>
        <Done query={query} />
        {children}
      </div>
    </div>
  );
}
