// The state of the site as numbers, for the metrics.
import { countComments } from '@/db/queries/comments/comment-list';
import { reader } from '@/db/engine/connection';
import { countMail } from '@/db/queries/notify/mail';
import { countWaitingPosts } from '@/db/queries/posts/post-queue';
import { countDeliveries } from '@/db/queries/notify/webhooks';
import { backupState } from '../transfer/backup/status';
import { attempt } from '../core/use-case';

export interface Gauge {
  name: string;
  help: string;
  value: number;
}

/** While the database is down, returns only `thicket_database_up`. */
export async function readGauges(): Promise<Gauge[]> {
  const read = await attempt(async () => [...(await queueGauges()), ...(await backupGauges())]);
  const up = { name: 'thicket_database_up', help: '1 if the database answers.', value: Number(read.ok) };
  return [up, ...(read.ok ? read.value : [])];
}

async function queueGauges(): Promise<Gauge[]> {
  const db = reader();
  const comments = await countComments(db, { audience: { seesHeld: true, seesAllDrafts: true }, waiting: true });
  const queue = comments + (await countWaitingPosts(db)).total;
  return [
    { name: 'thicket_moderation_queue_length', help: 'Held and flagged posts and comments.', value: queue },
    { name: 'thicket_mail_outbox_length', help: 'Mail that has not been sent yet.', value: await countMail(db) },
    {
      name: 'thicket_webhook_outbox_length',
      help: 'Events that have not been accepted yet.',
      value: await countDeliveries(db),
    },
  ];
}

async function backupGauges(): Promise<Gauge[]> {
  const { schedule, backups, failure } = await backupState();
  if (!schedule) return [];
  const age = backups[0] ? Math.round((Date.now() - backups[0].madeAt) / 1000) : Infinity;
  return [
    { name: 'thicket_backup_age_seconds', help: 'Time since the last backup. +Inf if there is none.', value: age },
    {
      name: 'thicket_backup_failing',
      help: '1 if the last backup failed or was skipped.',
      value: Number(failure !== undefined),
    },
  ];
}
