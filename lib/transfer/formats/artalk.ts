// Artalk's "Artrans" export: a list of comments, each with its page and its site, and every value a string.
import type { Input } from '../parsing/input';
import { isPreviewUrl, webUrl } from '@/lib/core/urls/url-key';
import type { Fields } from '../records/fields';
import type { Format, ImportRecord } from '../records/format';
import { Pages } from '../records/pages';
import { hasKeys, Records } from '../records/records';
import { markdownText } from '../records/texts';

export const artalk: Format = {
  name: 'artalk',
  idsAreUniqueIn: 'site',
  recognises: (input) => hasKeys(input, 'page_key content nick|rid'),
  read,
};

async function* read(input: Input): AsyncGenerator<ImportRecord> {
  const [records, pages] = [new Records(input), new Pages(input)];
  for await (const top of records.tops()) {
    for (const fields of records.comments(top, 'comments', 'data.comments', 'data')) {
      const id = fields.data('id');
      if (!id || !fields.has('content')) return fields.refuseAs('Artalk');
      const postId = pages.note({
        name: fields.data('page_key'),
        site: fields.line('site_name'),
        siteUrl: siteUrlOf(fields),
        title: fields.line('page_title'),
        // Such a page is public, but only admins may comment.
        isClosed: fields.flag('page_admin_only'),
      });
      yield {
        kind: 'comment',
        id,
        postId,
        parentId: fields.id('rid'),
        author: fields.line('nick'),
        createdAt: fields.createdAt('created_at', 'date'),
        // A comment with `is_collapsed` is public, and only folded.
        status: fields.flag('is_pending') ? 'pending' : 'visible',
        score: fields.number('vote_up') - fields.number('vote_down'),
        isPinned: fields.flag('is_pinned'),
        ...markdownText(fields.body('content'), fields.where, input.warnings),
      };
    }
  }
  yield* pages.posts();
}

function siteUrlOf(fields: Fields): string | undefined {
  const urls = fields.data('site_urls')?.split(',') ?? [];
  return urls.map(webUrl).find((url) => url && !isPreviewUrl(url));
}
