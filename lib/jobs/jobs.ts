// The scheduled work. Where several instances share a database, each job sees to it that they do not collide.
import { backupSchedule } from '@/lib/transfer/backup/schedule';
import { deliverMail } from '@/lib/notify/mail/deliver';
import { sendsMail } from '@/lib/notify/mail/enqueue';
import { reindexStored } from '@/lib/search/reindex';
import { cleanUp } from '@/lib/jobs/clean-up';
import { rerenderStored } from '@/lib/site/rerender';
import { HOUR, MINUTE } from '@/lib/core/runtime/time';
import { deliverWebhooks } from '@/lib/notify/webhooks/deliver';
import { repeat, type Stop } from './repeat';

const OUTBOX_POLL_MS = 500;
const BACKFILL_POLL_MS = 3_000;

export function startJobs(): Stop[] {
  return [
    repeat('clean-up', HOUR / 6, cleanUp),
    repeat('backup', MINUTE, backupSchedule()),
    repeat('webhooks', OUTBOX_POLL_MS, deliverWebhooks),
    repeat('re-rendering', BACKFILL_POLL_MS, rerenderStored),
    repeat('reindexing', BACKFILL_POLL_MS, reindexStored),
    ...(sendsMail() ? [repeat('mail', OUTBOX_POLL_MS, deliverMail)] : []),
  ];
}
