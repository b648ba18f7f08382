// Generates files that look like a blog's comments: 100 to a post, three in five a reply, about 330 characters each.
import { createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { seededRandom } from '@/test/random';

const PER_POST = 100;
const VOCABULARY = 20_000;

interface Generated {
  id: number;
  parent: number;
  post: number;
  author: string;
  date: string;
  text: string;
}

function* threads(total: number): Generator<Generated[]> {
  const random = seededRandom(1);
  // A few words are common and most are rare, as in prose, so that the search index does realistic work.
  const word = (): string => (Math.floor(VOCABULARY ** random()) * 7_919).toString(36);
  const words = (length: number): string => Array.from({ length }, word).join(' ');

  for (let first = 1; first <= total; first += PER_POST) {
    yield Array.from({ length: Math.min(PER_POST, total - first + 1) }, (_, index) => ({
      id: first + index,
      parent: index > 0 && random() < 0.6 ? first + Math.floor(random() * index) : 0,
      post: total + Math.ceil(first / PER_POST),
      author: `Reader ${Math.floor(random() * 5_000)}`,
      date: new Date(Date.UTC(2015, 0) + (first + index) * 60_000).toISOString().slice(0, 19).replace('T', ' '),
      text: `${words(5 + random() * 60)}, café.\n\n${words(5 + random() * 55)}.`,
    }));
  }
}

function* csv(total: number): Generator<string> {
  yield 'id,parent_id,post,author,created_at,body\n';
  for (const thread of threads(total)) {
    yield thread
      .map((row) => `${row.id},${row.parent},Post ${row.post},${row.author},${row.date},"${row.text}"\n`)
      .join('');
  }
}

function* xml(total: number): Generator<string> {
  yield '<?xml version="1.0" encoding="UTF-8"?>\n<rss xmlns:wp="http://wordpress.org/export/1.2/"><channel>\n';
  yield '<link>https://blog.example.com</link>\n';
  for (const thread of threads(total)) {
    const post = thread[0]?.post;
    const comments = thread.map(({ id, parent, author, date, text }) => {
      const fields = { id, parent, author, date_gmt: date, approved: 1, content: `<![CDATA[${text}]]>` };
      const elements = Object.entries(fields).map(
        ([name, value]) => `<wp:comment_${name}>${value}</wp:comment_${name}>`,
      );
      return `<wp:comment>${elements.join('')}</wp:comment>\n`;
    });
    yield `<item><title>Post ${post}</title><wp:post_id>${post}</wp:post_id>\n${comments.join('')}</item>\n`;
  }
  yield '</channel></rss>\n';
}

/** Yields Waline's export format, which is one JSON object. */
function* json(total: number): Generator<string> {
  let separator = '{"type":"waline","data":{"Comment":[\n';
  for (const thread of threads(total)) {
    const rows = thread.map(({ id, parent, post, author, date, text }) =>
      JSON.stringify({
        objectId: id,
        pid: parent,
        url: `/${post}/`,
        nick: author,
        insertedAt: `${date}Z`,
        comment: text,
      }),
    );
    yield separator + rows.join(',\n');
    separator = ',\n';
  }
  yield '\n],"Users":[]}}\n';
}

export function writeComments(path: string, kind: 'xml' | 'csv' | 'json', total: number): Promise<void> {
  return pipeline({ xml, csv, json }[kind](total), createWriteStream(path));
}
