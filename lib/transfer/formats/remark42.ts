// Remark42's backup: a comment on each line, after a first line about users and posts that older backups lack.
import type { Input } from '../parsing/input';
import type { Format, ImportRecord } from '../records/format';
import { Pages } from '../records/pages';
import { hasKeys, Records } from '../records/records';
import { htmlText } from '../records/texts';

/** An image that Remark42's server fetches for the reader. `src` is its own URL, in Base64. */
const PROXIED_IMAGE = /(?<=src=")[^"]*\/api\/v1\/img\?src=([\w%=+/-]+)(?=")/g;

export const remark42: Format = {
  name: 'remark42',
  idsAreUniqueIn: 'site',
  recognises: (input) =>
    hasKeys(input, 'locator url text user|pid') ||
    hasKeys(input, 'version users blocked until verified') ||
    /^\{"version":\d,"users":(\[\]|null),"posts":(\[\]|null|\[\{"url":.*)\}\s*$/.test(input.head),
  read,
};

async function* read(input: Input): AsyncGenerator<ImportRecord> {
  const [records, pages] = [new Records(input), new Pages(input)];
  const closed = input.scratch.newMap<boolean>();
  for await (const top of records.tops()) {
    for (const post of records.others(top, 'posts', 'meta.posts'))
      closed.set(post.data('url') ?? '', post.flag('read_only'));
    if (top.has('version') && !top.has('comments', 'locator')) continue;

    for (const fields of records.comments(top, 'comments')) {
      const [id, url] = [fields.data('id'), fields.data('locator.url')];
      if (!id || !fields.has('locator')) return fields.refuseAs('Remark42');
      const isDeleted = fields.flag('delete');
      const author = fields.line('user.name');
      yield {
        kind: 'comment',
        id,
        postId: pages.note({ name: url, title: fields.line('title'), isClosed: closed.get(url ?? '') }),
        parentId: fields.id('pid'),
        author: isDeleted && author === 'deleted' ? undefined : author,
        createdAt: fields.createdAt('time'),
        editedAt: fields.time('edit.time'),
        // A blocked user's comments stay public, unless they are deleted too.
        status: isDeleted ? 'deleted' : 'visible',
        score: fields.number('score'),
        isPinned: fields.flag('pin'),
        ...htmlText(fields.body('text').replace(PROXIED_IMAGE, originalUrl), fields.where, input.warnings),
      };
    }
  }
  yield* pages.posts();
}

function originalUrl(proxied: string, base64: string): string {
  const url = Buffer.from(base64.replace(/%3D/gi, ''), 'base64').toString();
  return /^https?:\/\/[^\s"<>]+$/.test(url) ? url : proxied;
}
