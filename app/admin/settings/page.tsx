import type { ReactNode } from 'react';
import { viewerOrLogin } from '@/components/account/viewer';
import { AdminPage } from '@/components/moderation/admin-page';
import { privatePage } from '@/components/site/metadata';
import { SettingsForm } from '@/components/moderation/settings-form';
import { siteSettings } from '@/components/site/settings';
import { Forbidden } from '@/components/ui/problem';
import type { QueryProps } from '@/components/ui/route';
import { isAdmin, whyNoRole } from '@/lib/access/viewer';
import { t } from '@/lib/core/language/translate';

export const generateMetadata = privatePage(() => t('Settings'));

export default async function SettingsPage({ searchParams }: QueryProps): Promise<ReactNode> {
  const viewer = await viewerOrLogin();
  if (!isAdmin(viewer)) return <Forbidden message={whyNoRole(viewer) ?? t('Only admins can change settings.')} />;
  return (
    <AdminPage viewer={viewer} section="Settings" query={await searchParams}>
      <SettingsForm settings={await siteSettings()} />
    </AdminPage>
  );
}
