import { endAllSessions } from '@/lib/auth/sessions';
import { deleteComment } from '@/lib/comments/delete';
import { editComment } from '@/lib/comments/edit';
import { CHAIN, countOf, FLAT, rowOf, seedComment, seedMany, seedPost } from '@/test/seed';
import { ok } from '@/test/site';
import { alertOn, chooseOnPost, commentOn, expect, landedId, newMember, press, test } from '../support/fixtures';

test('a member comments, replies and edits, and readers can open the history @both', async ({
  page,
  open,
  become,
  another,
}) => {
  const member = await become();
  const post = await seedPost(member);
  await open(`/posts/${post}`);
  await page.getByLabel('Add a comment').fill('one\ntwo `Vec<T>` <i>raw</i>');
  await press(page, 'Post comment');
  const first = await landedId(page);
  await expect(commentOn(page, first).text).toHaveText('one\ntwo Vec<T> <i>raw</i>', { useInnerText: true });
  await expect(commentOn(page, first).header).toContainText(`${member.name}authorjust now`);

  await commentOn(page, first).link('reply').click();
  await page.getByLabel('Your reply').fill('A frist reply');
  await press(page, 'Post reply');
  await expect(commentOn(page, first).header).toContainText('1 reply');
  const reply = await landedId(page, first);
  await expect(commentOn(page, first).element.locator(`#c${reply}`)).toBeInViewport();
  await expect(page.getByRole('heading', { name: '2 comments' })).toBeVisible();

  await commentOn(page, reply).link('edit').click();
  await page.getByLabel('Your comment').fill('A first reply');
  await press(page, 'Save');
  await expect(commentOn(page, reply).text).toHaveText('A first reply');

  const reader = await another();
  await reader.goto(`/posts/${post}`);
  await commentOn(reader, reply).header.getByRole('link', { name: 'edited' }).click();
  await expect(reader.locator('.b')).toHaveText(['A first reply', 'A frist reply']);
});

test('a link survives three edits unchanged, and its preview is what the page shows @both', async ({
  page,
  open,
  become,
}) => {
  const post = await seedPost();
  const source = 'https://example.com/?a=1&b=2';
  const id = await seedComment(post, null, await become(), source);
  let previewed = '';
  for (const suffix of [' a', ' b', '']) {
    await open(`/comments/${id}/edit`);
    const kept = (await page.getByLabel('Your comment').inputValue()).split(' ')[0];
    await page.getByLabel('Your comment').fill(kept + suffix);
    await press(page, 'Preview');
    previewed = await page.locator('.preview .b').innerHTML();
    await press(page, 'Save');
    await landedId(page);
  }
  expect((await rowOf(id)).body).toBe(source);
  expect(await commentOn(page, id).text.innerHTML()).toBe(previewed);
});

test('an edit from a stale form is refused with both texts shown, and can then be sent @both', async ({
  page,
  open,
  become,
}) => {
  const member = await become();
  const id = await seedComment(await seedPost(), null, member, 'original');
  await open(`/comments/${id}/edit`);
  ok(await editComment(member, id, { body: 'from another tab', revision: 0 }));
  await page.getByLabel('Your comment').fill('from the stale tab');
  await press(page, 'Save');
  await expect(alertOn(page)).toContainText('has changed since');
  await expect(page.getByLabel('Your comment')).toHaveValue('from the stale tab');
  await expect(page.locator('.preview')).toContainText('from another tab');
  expect((await rowOf(id)).body).toBe('from another tab');
  await press(page, 'Save');
  await expect(commentOn(page, id).text).toHaveText('from the stale tab');
});

const REFUSALS = {
  'its parent has been deleted': {
    message: 'has been deleted',
    cause: ({ parent, author }) => deleteComment(author, parent, { scope: 'comment' }),
  },
  'it is too long': { message: 'the limit is 20,000', text: 'x'.repeat(20_001) },
};
for (const [when, { message, cause, text = 'Words that took a while' }] of Object.entries(REFUSALS)) {
  test(`a reply is refused with its text kept when ${when} @both`, async ({ page, open, become }) => {
    const [member, author, post] = [await become(), await newMember(), await seedPost()];
    const parent = await seedComment(post, null, author, 'the parent');
    await open(`/posts/${post}`);
    await commentOn(page, parent).link('reply').click();
    await page.getByLabel('Your reply').fill(text);
    await cause?.({ member, author, parent });
    await press(page, 'Post reply');
    await expect(alertOn(page)).toContainText(message);
    await expect(page.getByLabel('Your reply')).toHaveValue(text);
  });
}

test('a member whose session has ended is asked to sign in, and finds their reply kept @both', async ({
  page,
  open,
  become,
}) => {
  const member = await become();
  await open(`/comments/${await seedComment(await seedPost(), null, 'Sample', 'the parent')}/reply`);
  await page.getByLabel('Your reply').fill('Words that took a while');
  await endAllSessions(member);
  await press(page, 'Post reply');
  await expect(page.getByText('Sign in to post your comment')).toBeVisible();
  await become();
  await page.reload();
  await expect(page.getByLabel('Your reply')).toHaveValue('Words that took a while');
});

test('a double click posts one comment @both', async ({ page, open, become }) => {
  await become();
  const post = await seedPost();
  await open(`/posts/${post}`);
  await page.getByLabel('Add a comment').fill('Once only');
  await page.getByRole('button', { name: 'Post comment' }).dblclick();
  await expect(page.locator('.c')).toHaveCount(1);
  expect(await countOf(post)).toBe(1);
});

test('an author’s answered comment becomes a placeholder, and its text leaves every response @both', async ({
  page,
  open,
  become,
}) => {
  const [member, post] = [await become(), await seedPost()];
  const id = await seedComment(post, null, member, 'A regrettable remark');
  const reply = await seedComment(post, id, 'Other', 'An answer');
  await open(`/posts/${post}`);
  await commentOn(page, id).link('delete').click();
  await expect(page.getByRole('radio')).toHaveCount(1);
  await press(page, 'Delete');
  await expect(commentOn(page, id).header).toHaveText('[deleted]1 reply hidden');
  await expect(commentOn(page, reply).text).toBeVisible();
  await expect(page.getByRole('heading', { name: '1 comment' })).toBeVisible();

  for (const path of [
    `/posts/${post}`,
    `/comments/${id}`,
    `/comments/${reply}`,
    `/comments/${id}/history`,
    `/comments/${id}/edit`,
  ]) {
    for (const headers of [{}, { rsc: '1' }]) {
      expect(await (await page.request.get(path, { headers })).text()).not.toContain('regrettable');
    }
  }
});

test('an admin is told how many replies go with a subtree, and deletes it @both', async ({ page, open, become }) => {
  await become('admin');
  const post = await seedPost();
  const [root] = await seedMany(post, 30, CHAIN);
  await seedMany(post, 2, FLAT);
  await open(`/posts/${post}`);
  await commentOn(page, root).choose('delete');
  await page.getByLabel('The whole subtree: 29 replies will go with it').check();
  await press(page, 'Delete');
  await expect(page.getByRole('heading', { name: '2 comments' })).toBeVisible();
  await expect(page.locator('.c')).toHaveCount(2);
});

test('the end of a chain 10,000 deep can be read and answered, and the chain deleted @off', async ({
  page,
  open,
  become,
}) => {
  await become('moderator');
  const post = await seedPost();
  const chain = await seedMany(post, 9_999, CHAIN);
  await open(`/comments/${chain[9_998]}`);
  await commentOn(page, chain[9_998]).link('reply').click();
  await page.getByLabel('Your reply').fill('Level ten thousand');
  await press(page, 'Post reply');
  await expect(commentOn(page, await landedId(page)).text).toHaveText('Level ten thousand');
  await open(`/comments/${chain[0]}/delete`);
  await page.getByLabel('9,999 replies will go').check();
  await press(page, 'Delete');
  await expect(page.getByText('Deleted 10,000 comments.')).toBeVisible();
});

test('a member drafts, publishes, edits and deletes a post @off', async ({ page, open, become, another }) => {
  await become();
  await open('/posts/new');
  await page.getByLabel('Title').fill('Notes on <moss>');
  await page.getByLabel('Text').fill('It is **green**.');
  await press(page, 'Save as draft');
  await expect(page.getByRole('heading', { name: 'Notes on <moss>' })).toBeVisible();
  const path = new URL(page.url()).pathname;
  const stranger = await another(await newMember('moderator'));
  expect((await stranger.goto(path)).status()).toBe(404);

  await page.getByRole('link', { name: 'edit post' }).click();
  await press(page, 'Publish');
  await page.waitForURL(path);
  await stranger.goto(path);
  await expect(stranger.locator('.post strong')).toHaveText('green');
  expect((await stranger.goto(`${path}/edit`)).status()).toBe(403);

  await chooseOnPost(page, 'delete post');
  await press(page, 'Delete post');
  await expect(page.getByText('The post is deleted.')).toBeVisible();
  expect((await stranger.goto(path)).status()).toBe(404);
});

test('a vote can be cast, changed and taken back, but not on one’s own comment @both', async ({
  page,
  open,
  become,
}) => {
  const [member, post] = [await become(), await seedPost()];
  const own = await seedComment(post, null, member, 'mine');
  const theirs = commentOn(page, await seedComment(post, null, 'Other', 'theirs'));
  await open(`/posts/${post}`);
  await expect(commentOn(page, own).vote('up')).toHaveCount(0);
  await theirs.vote('up').click();
  await expect(theirs.footer).toContainText('1 point');
  await theirs.vote('down').click();
  await expect(theirs.footer).toContainText('-1 point');
  await expect(theirs.vote('down')).toHaveAttribute('aria-pressed', 'true');
  await theirs.vote('down').click();
  await expect(theirs.footer).not.toContainText('point');
});
