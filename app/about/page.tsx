import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { currentViewer } from '@/components/account/viewer';
import { publicMetadata } from '@/components/site/metadata';
import { siteSettings } from '@/components/site/settings';
import { Author } from '@/components/ui/author';
import { Prose } from '@/components/ui/prose';
import { rich } from '@/components/ui/rich';
import { isAdmin } from '@/lib/access/viewer';
import { t } from '@/lib/core/language/translate';
import { paths } from '@/lib/core/urls/paths';
import { loadAbout } from '@/lib/site/about';

export function generateMetadata(): Promise<Metadata> {
  return publicMetadata({ title: t('About', { $context: 'the page about the site' }), path: paths.about() });
}

export default async function AboutPage(): Promise<ReactNode> {
  const [{ siteName, description }, { rulesHtml, staff }] = [await siteSettings(), await loadAbout()];
  return (
    <>
      <div className="heading">
        <h1>{rich('About {siteName}', { siteName: <bdi>{siteName}</bdi> })}</h1>
        {isAdmin(await currentViewer()) && (
          <p className="buttons">
            <a href={`${paths.adminSettings()}#site`}>
              {rulesHtml ? t('Edit', { $context: 'verb' }) : t('Write the rules')}
            </a>
          </p>
        )}
      </div>
      {description && <p dir="auto">{description}</p>}
      {rulesHtml && <h2 id="rules">{t('Rules')}</h2>}
      {rulesHtml && <Prose html={rulesHtml} />}
      <h2>{t('Moderators')}</h2>
      {staff.map((person) => (
        <p key={person.id} className="meta person">
          <Author person={person} />
        </p>
      ))}
      {staff.length === 0 && (
        <p className="empty">{t('The site has no admin yet. Its console shows the link that creates one.')}</p>
      )}
    </>
  );
}
