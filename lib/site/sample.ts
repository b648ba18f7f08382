import { insertComment } from '@/db/queries/comments/comments';
import { reader, transaction } from '@/db/engine/connection';
import type { Tx } from '@/db/engine/engine';
import { hasAnyPost } from '@/db/queries/posts/posts';
import { SAMPLE_KEY } from '@/db/queries/transfer/whole-site';
import { commentContent } from '../text/content';
import { addPost } from '../posts/write';
import { indexedWords } from '../text/words/words';

type Sample = [author: string, body: string, ...replies: Sample[]];

const GUIDE = 'Sample guide';
const READER = 'Sample reader';

const POST = `This is a sample post, and the comments below are samples too. They show how a thread works.

Once you have posts of your own, an admin can delete this one.`;

const COMMENTS: Sample[] = [
  [
    READER,
    'How do I tell who is answering whom?',
    [
      GUIDE,
      'Each reply sits under the comment that it answers. The thin line on the left runs up to that comment.',
      [
        READER,
        'And if a branch does not interest me?',
        [GUIDE, 'Press its line, or its **−**, and it folds away. Try it on this branch.'],
      ],
    ],
    [GUIDE, 'The time on a comment is its permanent link. It shows the comment with its context and its replies.'],
  ],
  [
    READER,
    'What can I put in a comment?',
    [
      GUIDE,
      'Markdown: *emphasis*, **strong text**, ~~second thoughts~~, lists, tables and links.\n\n' +
        '> Quotations begin with `>`.\n\n```\ncode stays exactly as <typed>\n```\n\n' +
        'Write `@` and a member’s name to let them know.',
      [
        READER,
        'Can I change it afterwards?',
        [GUIDE, 'Yes. It is marked as edited, and readers can open its history.'],
      ],
    ],
  ],
  [
    READER,
    'I have just installed this. What now?',
    [
      GUIDE,
      'The console shows a one-time link that creates the first admin. Under **Admin** you can then name the site, ' +
        'choose who may join, and import comments from elsewhere.',
    ],
  ],
];

/** Adds the sample post to a site that has never had a post. */
export async function addSampleIfEmpty(): Promise<void> {
  if (await hasAnyPost(reader())) return;
  await transaction(async (tx) => {
    if (await hasAnyPost(tx)) return;
    const post = { title: 'Welcome to Thicket (a sample post)', body: POST, authorName: GUIDE, importKey: SAMPLE_KEY };
    const postId = await addPost(tx, { ...post, status: 'published' });
    await addComments(tx, postId, null, COMMENTS);
  });
}

async function addComments(tx: Tx, postId: number, parentId: number | null, samples: Sample[]): Promise<void> {
  for (const [authorName, body, ...replies] of samples) {
    const content = commentContent(body);
    const comment = { postId, parentId, authorName, ...content, status: 'visible', createdAt: Date.now() } as const;
    const { id } = await insertComment(tx, comment, indexedWords(content.html));
    await addComments(tx, postId, id, replies);
  }
}
