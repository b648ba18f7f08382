// An admin's download of the whole site. The form checks their password, and gives a link that works once.
import { randomUUID } from 'node:crypto';
import { open, rm } from 'node:fs/promises';
import type { Readable } from 'node:stream';
import { transaction } from '@/db/engine/connection';
import { confirmOwner } from '@/lib/auth/confirm';
import { createLinkToken, deadLink, consumeLink } from '@/lib/auth/one-time-link';
import { requireAdmin, type Actor } from '@/lib/access/viewer';
import { exportStream } from '../export/export-text';
import { t } from '@/lib/core/language/translate';
import { logger } from '@/lib/core/runtime/logger';
import { alertMember } from '@/lib/notify/mail/alert';
import { paths } from '@/lib/core/urls/paths';
import { consume } from '@/lib/core/rate-limits/consume';
import { config } from '@/lib/core/config/config';
import { MINUTE } from '@/lib/core/runtime/time';
import { attempt, refuse, type Result } from '@/lib/core/use-case';
import { backupPath, listBackups, baseNameFor } from './folder';
import { backUpInChild, requireFreeSpace } from './in-child';
import { rateLimits } from '@/lib/core/rate-limits/table';

export interface SiteDownload {
  fileName: string;
  bytes?: number;
  body: Readable;
}

/** `what` is `export`, `backup` for a fresh backup, or the name of a stored one. */
async function requireAvailable(what: string): Promise<void> {
  if (what === 'export') return;
  if (config().DATABASE_URL)
    refuse('invalid', t('This site is on PostgreSQL, so its backups are made with pg_dump.'), 'what');
  if (what === 'backup') return requireFreeSpace();
  if (!(await listBackups()).some(({ name }) => name === what))
    refuse('not-found', t('That backup is no longer kept.'), 'what');
}

/** Returns the link's path. */
export function createDownloadLink(actor: Actor, what: string, password: string, ip: string): Promise<Result<string>> {
  return attempt(async () => {
    requireAdmin(actor);
    const lockConfirmed = await confirmOwner(actor, password, ip);
    await requireAvailable(what);
    return transaction(async (tx) => {
      const member = await lockConfirmed(tx);
      await consume(tx, rateLimits.siteDownload(actor.id));
      await alertMember(tx, member, () => t('A copy of the whole site was downloaded with your account'));
      return paths.downloadSite({ what, token: await createLinkToken(tx, 'download', actor.id, { ttl: MINUTE }) });
    }, 'concurrent');
  });
}

export function takeDownload(
  actor: Actor,
  what: string,
  token: string,
  signal?: AbortSignal,
): Promise<Result<SiteDownload>> {
  return attempt(async () => {
    requireAdmin(actor);
    await transaction(async (tx) => {
      if ((await consumeLink(tx, 'download', token)).memberId !== actor.id) refuse('not-found', deadLink());
    }, 'concurrent');
    await requireAvailable(what);
    logger.info({ member: actor.id, what }, 'an admin downloads the site');
    const baseName = baseNameFor(Date.now());
    if (what === 'export') return { fileName: `${baseName}.jsonl.gz`, body: exportStream() };
    if (what !== 'backup') return { fileName: what, ...(await opened(what)) };
    // The copy is deleted once it is open, so that it does not displace an older backup in the rotation.
    const name = `thicket-download-${randomUUID()}`;
    await backUpInChild(name, signal);
    return { fileName: `${baseName}.db`, ...(await opened(name).finally(() => rm(backupPath(name), { force: true }))) };
  });
}

async function opened(name: string): Promise<Omit<SiteDownload, 'fileName'>> {
  const file = await open(backupPath(name));
  return { bytes: (await file.stat()).size, body: file.createReadStream() };
}
