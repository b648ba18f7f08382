import { sql } from 'drizzle-orm';
import type { Tx } from './engine';
import { idList } from './sql-parts';
import type { MailTopic } from './vocabulary';

export interface NoticeMail {
  topic: MailTopic;
  commentId: number | null;
  postId: number | null;
  subject: string;
  text: string;
}

/** Queues a mail, in one statement, for each of the members who has a verified email address and wants its topic. */
export async function insertNoticeMails(tx: Tx, memberIds: number[], mail: NoticeMail): Promise<void> {
  await tx.run(sql`
    insert into outbox (member_id, recipient, comment_id, post_id, topic, due_at, subject, text)
    select id, coalesce(email, contact_email), cast(${mail.commentId} as integer), cast(${mail.postId} as integer),
      cast(${mail.topic} as text), cast(${Date.now()} as bigint), cast(${mail.subject} as text), cast(${mail.text} as text)
    from members
    where id in (${idList(memberIds)}) and coalesce(email, contact_email) is not null and verified_at is not null
      and not exists (select 1 from mail_opt_outs where member_id = members.id and topic = ${mail.topic})`);
}
