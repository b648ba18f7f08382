// The export of Commento and Commento++ (version 1), and that of Comentario, which grew out of it (versions 1 and 3).
import type { CommentStatus } from '@/db/vocabulary';
import { tableTextOf } from '../records/keys';
import type { Input } from '../parsing/input';
import { refuse } from '@/lib/core/use-case';
import type { Fields } from '../records/fields';
import type { Format, ImportRecord } from '../records/format';
import { pageIn } from '../records/page-names';
import { Pages, type PageFacts } from '../records/pages';
import { hasKeys, Records } from '../records/records';
import { htmlText, markdownText } from '../records/texts';

const NEWEST_VERSION = 3;

export const commento: Format = {
  name: 'commento',
  idsAreUniqueIn: 'site',
  recognises: (input) =>
    hasKeys(input, 'commentHex|commenterHex') ||
    hasKeys(input, 'pageId markdown userCreated|isApproved|commenters') ||
    hasKeys(input, 'version pages path isReadonly|domainId') ||
    hasKeys(input, 'commenters createdTime'),
  read,
};

async function* read(input: Input): AsyncGenerator<ImportRecord> {
  const [records, pages] = [new Records(input), new Pages(input)];
  const [names, listed] = [input.scratch.newMap<string>(), input.scratch.newMap<PageFacts>()];
  for await (const top of records.tops()) {
    if (top.number('version') > NEWEST_VERSION)
      refuse('invalid', `The export of Comentario has version ${top.number('version')}, and Thicket reads 1 and 3.`);
    for (const commenter of records.others(top, 'commenters')) {
      const [id, name] = [commenter.id('commenterHex', 'id'), commenter.line('name')];
      if (id && id !== 'anonymous' && name) names.set(id, name);
    }
    for (const page of records.others(top, 'pages')) {
      const facts = { name: page.data('path'), title: page.line('title'), isClosed: page.flag('isReadonly') };
      listed.set(page.data('id') ?? '', facts);
    }

    for (const fields of records.comments(top, 'comments')) {
      const [id, pageId] = [fields.data('commentHex', 'id'), fields.data('pageId')];
      if (!id || !fields.has('pageId', 'commentHex')) return fields.refuseAs('Commento');
      const page = pageId
        ? { name: `page-${pageId}`, ...listed.get(pageId), siteUrl: fields.data('url') }
        : pageOf(fields);
      const [markdown, html] = [fields.body('markdown'), fields.body('html')];
      const isBlanked = markdown.trim() === '[deleted]' || markdown + html === '';
      const [source, asText] = markdown ? [markdown, markdownText] : [html, htmlText];
      yield {
        kind: 'comment',
        id,
        postId: pages.note(page),
        parentId: fields.id('parentHex', 'parentId'),
        author: names.get(fields.data('commenterHex', 'userCreated') ?? '') ?? fields.line('authorName'),
        createdAt: fields.createdAt('creationDate', 'createdTime'),
        editedAt: fields.time('editedTime'),
        // Commento does not change a comment's state when it is deleted.
        status: isBlanked || fields.flag('deleted', 'isDeleted') ? 'deleted' : stateOf(fields),
        score: fields.number('score'),
        isPinned: fields.flag('isSticky'),
        ...asText(isBlanked ? '' : source, fields.where, input.warnings),
        tableText: tableTextOf(html || markdown),
      };
    }
  }
  yield* pages.posts();
}

/** Reads a version 1 page. Its path may be missing, lack its slash, or be a whole URL. */
function pageOf(fields: Fields): PageFacts {
  const [site, path = '/'] = [fields.data('domain', 'host'), fields.data('path', 'url')];
  return { name: /^(https?:)?\//i.test(path) ? path : `/${path}`, site, siteUrl: pageIn(site) };
}

/** A comment that is neither approved nor pending was flagged or rejected. */
function stateOf(fields: Fields): CommentStatus {
  const state = fields.keyword('state');
  if (state === 'unapproved' || fields.flag('isPending')) return 'pending';
  if (state === 'approved' || fields.flag('isApproved')) return 'visible';
  return state || fields.has('pageId') ? 'spam' : 'pending';
}
