import type { ReactNode } from 'react';
import { whyNoRole } from '@/lib/access/viewer';
import { t } from '@/lib/core/language/translate';
import { paths } from '@/lib/core/urls/paths';
import { currentRequest } from '@/lib/core/request';
import { currentViewer } from '../account/viewer';

/** Tells a moderator or an admin who lacks a required second factor why their tools are missing. */
export async function WithheldRole(): Promise<ReactNode> {
  const viewer = await currentViewer();
  const why = viewer && whyNoRole(viewer);
  if (!why || currentRequest().url.startsWith(`${paths.accountFactors()}/`)) return null;
  return (
    <p className="aside">
      {why}{' '}
      {!paths.accountFactors.matches(currentRequest().url) && (
        <a href={paths.accountFactors()}>{t('Add a second factor')}</a>
      )}
    </p>
  );
}
