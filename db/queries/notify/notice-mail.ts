import { sql, type SQL } from 'drizzle-orm';
import type { Db, Tx } from '@/db/engine/engine';
import type { MemberRow } from '../accounts/members';
import { touchOutbox } from '../posts/versions';
import { idList } from '../sql-parts';
import type { MailTopic } from '@/db/vocabulary';

export interface NoticeMail {
  topic: MailTopic;
  commentId: number | null;
  postId: number | null;
  subject: string;
  text: string;
}

function wantsTopic(memberIds: number[], topic: MailTopic): SQL {
  return sql`id in (${idList(memberIds)}) and coalesce(email, contact_email) is not null and verified_at is not null
    and not exists (select 1 from mail_opt_outs where member_id = members.id and topic = ${topic})`;
}

/** Filters the members to those who have a verified email address and want the topic. */
export function noticeRecipients(
  db: Db,
  memberIds: number[],
  topic: MailTopic,
): Promise<Pick<MemberRow, 'id' | 'language' | 'lastLanguage'>[]> {
  return db.rows(sql`
    select id, language, last_language as "lastLanguage" from members where ${wantsTopic(memberIds, topic)}`);
}

/** Queues a mail, in one statement, for each of the members who has a verified email address and wants its topic. */
export async function insertNoticeMails(tx: Tx, memberIds: number[], mail: NoticeMail): Promise<void> {
  await tx.run(sql`
    insert into outbox (member_id, recipient, comment_id, post_id, topic, due_at, subject, text)
    select id, coalesce(email, contact_email), cast(${mail.commentId} as integer), cast(${mail.postId} as integer),
      cast(${mail.topic} as text), cast(${Date.now()} as bigint), cast(${mail.subject} as text), cast(${mail.text} as text)
    from members
    where ${wantsTopic(memberIds, mail.topic)}`);
  touchOutbox(tx);
}
