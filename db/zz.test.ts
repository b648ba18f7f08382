import { writeFileSync } from 'node:fs';
import { sql } from 'drizzle-orm';
import { test } from 'vitest';
import { engine, reader, transaction } from '@/db/engine/connection';
import { withEmptySite, addMember, POSTGRES } from '@/test/site';
import * as cl from '@/db/queries/comments/comment-list';
import * as cm from '@/db/queries/comments/comments';
import * as sv from '@/db/queries/comments/saved-comments';
import * as th from '@/db/queries/comments/thread';
import * as pl from '@/db/queries/posts/post-list';
import * as pp from '@/db/queries/posts/post-pins';
import * as pq from '@/db/queries/posts/post-queue';
import * as ps from '@/db/queries/posts/posts';
import * as tg from '@/db/queries/posts/tags';
import * as vs from '@/db/queries/posts/versions';
import * as ar from '@/db/queries/posts/articles';
import * as sm from '@/db/queries/posts/sitemap';
import * as im from '@/db/queries/site/images';
import * as se from '@/db/queries/site/search';
import * as no from '@/db/queries/notify/notices';
import * as lg from '@/db/queries/moderation/log';
import * as ac from '@/db/queries/moderation/activity';
import * as me from '@/db/queries/accounts/mentionable';
withEmptySite();
test('plans', async () => {
  for (let i = 0; i < 50; i++) await addMember('m' + i);
  const n = (max) => `with recursive n(i) as (select 1 union all select i+1 from n where i < ${max})`;
  await transaction(async (tx) => { for (const q of [
    `insert into posts (author_id,status,created_at,active_at,held_at,title,body,html,comment_count) ${n(3000)} select 1+i%50, case when i%97=0 then 'draft' when i%89=0 then 'pending' when i%83=0 then 'deleted' else 'published' end, i,i,case when i%89=0 then i end,'t','b','h',8 from n`,
    `insert into comments (post_id,author_id,status,created_at,version,arrival,body,html) ${n(25000)} select 1+i%3000,1+i%47,case when i%97=0 then 'pending' when i%53=0 then 'deleted' else 'visible' end,i,i,i,'b','h' from n`,
    `insert into notices (member_id,kind,comment_id,created_at) ${n(8000)} select 1+i%50,'reply',i,i from n`,
    `insert into saved_comments (member_id,comment_id,saved_at) ${n(1000)} select 1+i%50,i,i from n`,
    `insert into post_tags (post_id,tag) ${n(2000)} select i,'t'||(i%40) from n`,
    `insert into log_entries (actor_id,kind,post_id,reason,details,created_at) ${n(2000)} select 1,'lock',i,'','{}',i from n`,
    `insert into images (name,digest,width,height,uploaded_at,data) ${n(2000)} select 'n'||i,'d',1,1,1,'x' from n`,
    `insert into image_uses (image_id,comment_id) ${n(2000)} select i,i from n`,
  ]) await tx.run(sql.raw(q)); });
  const real = reader(); let out = '', label = '';
  const explain = async (q) => {
    const rows = await real.values<any>(sql`${sql.raw(POSTGRES ? 'explain (costs off)' : 'explain query plan')} ${q}`);
    out += `## ${label}\n` + rows.map((r) => r.at(-1)).filter((l) => !/^\s*(Join |One-Time )?Filter:/.test(l)).join('\n') + '\n';
    return [];
  };
  const chain = (b) => new Proxy(b, { get: (t, k) => k === 'then' ? (ok, bad) => explain(t.getSQL()).then(ok, bad) : (...a) => chain(t[k](...a)) });
  const db: any = { rows: explain, values: explain, select: (...a) => chain((real as any).select(...a)) };
  Object.defineProperty(engine(), 'background', { value: db });
  const S = { limit: 26, offset: 0 }, terms = [{ exact: ['b'], others: [] }];
  const calls = [
    () => cm.findSameText(db,[1],'b',5), () => cm.hasAcceptedComment(db,1), () => sv.countSaved(db,1), () => sv.listSavedIds(db,1,S),
    () => th.readThread(db,1,{memberId:1,max:500,maxBytes:1e6}), () => th.readComments(db,1,[1,2],1), () => pp.countPinnedPosts(db),
    () => pq.listWaitingPosts(db,S), () => pq.countWaitingPosts(db), () => pq.heldTitlesOf(db,[1,2,3]), () => ps.hasListedPost(db,1),
    () => tg.listTags(db,S), () => tg.hasListedTag(db,'t1'), () => tg.hasListedTag(db), () => vs.readPublishedVersions(db,[1,2]), () => ar.activeArticles(db,'a.b',50),
    () => sm.readPostDates(S), () => se.searchSite(terms,S), () => se.searchSite([],S,{key:'m1',spellings:['m1']}), () => se.readHtmlOf(db,{postId:1,commentId:1} as any),
    () => ac.countVisibleComments(db), () => me.commentersNamed(db,1,'m',7), () => pl.countPublishedPosts(db),
  ].map((f) => [String(f).replace(/__vite_ssr_import_\d+__/g,''), f] as any);
  for (const f of [{}, {order:'active'}, {order:'discussed',pinned:false}, {pinned:true}, {tag:'t1'}, {authorId:1}]) calls.push(['listPosts'+JSON.stringify(f), () => pl.listPosts(db,{status:'published',memberId:1,maxNew:99,...f} as any,S)]);
  for (const a of [{}, {memberId:1}, {memberId:1,seesHeld:true}, {memberId:1,seesHeld:true,seesAllDrafts:true}]) {
    const A = JSON.stringify(a);
    calls.push(['image'+A, () => im.findShownImage(db,a,{name:'n1'})], ['log'+A, () => lg.listEntries(db,{...a,seesDeleted:true},S)]);
    if (a.memberId) calls.push(['unread'+A, () => no.countUnread(db,a,99)], ['notices'+A, () => no.listNotices(db,a,S)]);
    for (const f of [{}, {waiting:true}, {status:'pending'}, {status:'visible',authorId:1}, {status:'visible',postId:1}, {ids:[1,2]}])
      calls.push(['list'+A+JSON.stringify(f), () => cl.listComments(db,{audience:a,...f} as any,S)], ['count'+A+JSON.stringify(f), () => cl.countComments(db,{audience:a,...f} as any)]);
  }
  for (const stats of [false, true]) {
    if (stats) await transaction((tx) => tx.run(sql`analyze`));
    for (const [name, f] of calls) { label = `${stats} ${name}`; try { await f(); } catch (e) { if (!/no row/.test(e.message)) throw e; } }
  }
  writeFileSync(process.env.OUT, out);
});
