import { beforeEach, expect, test } from 'vitest';
import { seedComment, seedPost } from '@/test/seed';
import { addMember, ok, withEmptySite } from '@/test/site';
import { muteMember } from '../accounts/mute';
import { inReadingOrder } from './new-comments';
import { parseThreadOptions } from './options';
import { loadThreadPage } from './page';
import { loadSubthreadPage } from './subthread';
import { loadUpdatedPage } from './update';
import { recordVisit } from './visit';

withEmptySite();

let ann, postId, top;
beforeEach(async () => {
  [ann, postId] = [await addMember('Ann'), await seedPost()];
  top = await seedComment(postId, null, 'Sam', 'the first');
});

async function shown(loading) {
  const page = await loading;
  if (page.visit) await recordVisit(page.visit);
  return page;
}
const openPost = () => shown(loadThreadPage(ann, postId, parseThreadOptions({}), true));
const openComment = (id) => shown(loadSubthreadPage(ann, id, parseThreadOptions({})));
const newIds = (page) => inReadingOrder(page.comments).flatMap(({ id, text }) => (text.isNew ? id : []));

test('a member who has only opened a comment’s page finds later comments marked', async () => {
  await openComment(top);
  const later = await seedComment(postId, top, 'Sam', 'later');
  expect(newIds(await openComment(top))).toEqual([later]);
});

test('a comment’s page leaves the new comments of other branches new', async () => {
  await openPost();
  const elsewhere = await seedComment(postId, null, 'Sam', 'elsewhere');
  await openComment(top);
  expect(newIds(await openPost())).toEqual([elsewhere]);
});

test('a muted member’s replies are neither offered nor new, and the answers to them are', async () => {
  const bore = await addMember('Bore');
  ok(await muteMember(ann, { commentId: await seedComment(postId, top, bore, 'at first') }, true));
  const page = await openPost();
  const digests = new Map(inReadingOrder(page.comments).map(({ id }) => [id, '']));
  const counts = async () => {
    const { offeredCount, news } = await loadUpdatedPage(ann, { state: page.state, digests });
    return [offeredCount, news?.count];
  };
  const muted = await seedComment(postId, top, bore, 'again');
  expect(await counts()).toEqual([0, undefined]);
  const answer = await seedComment(postId, muted, 'Sam', 'an answer');
  expect(await counts()).toEqual([1, 1]);
  expect(newIds(await openPost())).toEqual([answer]);
});
