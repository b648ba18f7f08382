// What the sample site's members write, and what its admin imports.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { picture } from '../images';
import { wxr, wxrComment, wxrItem } from '../transfer';
import type { RunningSite } from './record';
import { eventually, PASSWORD, type Members } from './sample-members';

export const ARTICLE = { url: 'https://blog.example.com/sample', key: 'sample-key', title: 'A sample article' };

const UNWANTED = 'id,author,body\n1,Sample Stranger,A sample comment from an import that is undone.\n';

const sample = (about: string) => ({ author: 'Sample Guest', content: `A sample comment ${about}.` });

export const IMPORTS = {
  'sample.xml': wxr([
    wxrItem(
      1,
      [
        wxrComment(1, sample('from a blog')),
        wxrComment(2, { ...sample('that answers it'), parent: 1 }),
        wxrComment(3, { ...sample('that came as pending'), approved: 0 }),
        wxrComment(4, { ...sample('that came as spam'), approved: 'spam' }),
      ],
      { title: 'A sample post from a blog', link: 'https://blog.example.com/imported-sample' },
    ),
  ]),
  'sample.csv': `id,parent_id,post,author,created_at,score,body
1,,A sample post from a table,Sample Guest,2020-05-01T10:00:00Z,7,A sample comment from a table.
2,1,A sample post from a table,Sample Guest,2020-05-02T10:00:00Z,-2,A sample reply from a table.
3,1,A sample post from a table,Sample Author,2020-05-03T10:00:00Z,0,A sample reply that is given to a member.
`,
};

export async function importFiles({ run, folder }: RunningSite, { admin }: Members) {
  writeFileSync(join(folder, 'sample.xml'), IMPORTS['sample.xml']);
  run(['import', join(folder, 'sample.xml')]);

  const body = new FormData();
  body.append('run', 'import');
  body.append('file', new Blob([IMPORTS['sample.csv']]), 'sample.csv');
  const { url } = await admin.open('/admin/import/upload', { method: 'POST', body });
  await eventually('the upload', async () => (await (await admin.open(url)).text()).includes('post from a table'));

  writeFileSync(join(folder, 'unwanted.csv'), UNWANTED);
  run(['import', join(folder, 'unwanted.csv')]);
  await admin.call('POST', `/imports/${(await admin.call('GET', '/imports')).imports[0].id}/undo`);
}

export async function discuss({ ann, bob, moderator }: Members) {
  const post = await ann.post('about hazels');
  await moderator.submit(`/posts/${post}`, 'mode', { mode: 'follow' });
  const first = await bob.comment(post, 'with **bold**, `code`, [a link](https://example.com/) and Żółć 日本語 🌳');
  const reply = await ann.comment(post, 'about brambles', first);
  await bob.comment(post, 'for @Sample Admin', reply);
  await ann.submit(`/comments/${reply}`, 'mode', { mode: 'mute' });
  await bob.call('PATCH', `/comments/${first}`, { body: 'A sample comment, *edited*: Żółć 日本語 🌳' });
  await ann.call('PATCH', `/posts/${post}`, { body: 'A sample text, edited.\n\n- One\n- Two' });
  await ann.call('PUT', `/comments/${first}/vote`, { value: 1 });
  await bob.call('PUT', `/comments/${reply}/vote`, { value: -1 });
  await ann.call('PUT', `/comments/${first}/flag`, { reason: 'A sample flag that is open' });
  await bob.comment(post, 'that is held as suspicious');
  await moderator.submit('/inbox', 'upTo', { upTo: '1000' });
  await moderator.submit('/account', 'topics', { topics: 'none' });
  await bob.submit(`/embed/reply?${new URLSearchParams(ARTICLE)}`, 'body', { body: 'A sample comment in an embed.' });
  await ann.post('that is a draft', { draft: true });

  const request = { path: `/posts/${post}/comments`, body: { body: 'A sample comment sent once.' }, key: 'sample' };
  const { id } = await ann.call('POST', request.path, request.body, { 'idempotency-key': request.key });
  return {
    post,
    idempotent: { ...request, token: ann.token, id },
    searches: {
      hazels: { postId: post, commentId: null },
      brambles: { postId: post, commentId: reply },
      日本語: { postId: post, commentId: first },
    },
  };
}

/** A tagged post and a comment that show an image and mention a member. The comment is edited twice. */
export async function illustrate({ ann, bob }: Members) {
  const image = async () => (await ann.upload('POST', '/images', await picture().png().toBuffer())).markdown;
  const body = `A sample text for @Sample Bob. ${await image()}`;
  const post = await ann.post('with an image', { body, tags: ['sample', 'images'] });
  const comment = await ann.comment(post, `for @Sample Bob ${await image()}`);
  for (const edit of ['once', 'twice']) {
    await ann.call('PATCH', `/comments/${comment}`, { body: `A sample image, edited ${edit}. ${await image()}` });
  }
  await bob.call('PUT', `/comments/${comment}/saved`, { saved: true });
  const { url, markdown } = await bob.upload('POST', '/images', await picture().png().toBuffer());
  await bob.comment(post, `whose image is public ${markdown}`);
  return { imagePath: new URL(url).pathname };
}

/** Authors delete what others have replied to. */
export async function withdraw({ ann, bob, leaver }: Members, post: number) {
  const deleted = await ann.post('that its author deleted');
  await bob.comment(deleted, 'under a deleted post');
  await ann.call('DELETE', `/posts/${deleted}`);

  const unpublished = await ann.post('that became a draft again');
  await ann.comment(unpublished, 'under a draft');
  await ann.call('PATCH', `/posts/${unpublished}`, { draft: true });

  const regretted = await ann.comment(post, 'that its author deleted');
  await bob.comment(post, 'under a deleted comment', regretted);
  await ann.call('DELETE', `/comments/${regretted}`);

  await bob.comment(await leaver.post('whose author left'), 'under the post of a deleted account');
  await leaver.post('that nobody answered');
  const left = await leaver.comment(post, 'whose author left');
  await leaver.call('PUT', `/comments/${await bob.comment(post, 'to a deleted account', left)}/vote`, { value: 1 });
  await leaver.submit('/account/delete', 'current', { current: PASSWORD });
}
