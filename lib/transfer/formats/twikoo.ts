// Twikoo's export: a list of comments, that list inside an API response, or JSON Lines from its database.
import { tableTextOf } from '../records/keys';
import type { Input } from '../parsing/input';
import type { Fields } from '../records/fields';
import type { Format, ImportRecord } from '../records/format';
import { Pages } from '../records/pages';
import { hasKeys, Records } from '../records/records';
import { htmlText, withoutReplyLink } from '../records/texts';

/** On Tencent CloudBase, an export silently ends after this many comments. */
const EXPORT_LIMITS = [100, 1_000];

export const twikoo: Format = {
  name: 'twikoo',
  idsAreUniqueIn: 'site',
  recognises: (input) => hasKeys(input, '_id nick comment url created|mailMd5|href'),
  read,
};

async function* read(input: Input): AsyncGenerator<ImportRecord> {
  const [records, pages, { warnings }] = [new Records(input), new Pages(input), input];
  let size = 0;
  for await (const top of records.tops()) {
    for (const fields of records.comments(top, 'data', 'result.data')) {
      const id = fields.data('_id', 'id');
      if (!id || !fields.has('comment', 'nick')) return fields.refuseAs('Twikoo');
      const [stored, parentId, isSpam] = [fields.body('comment'), fields.id('pid', 'rid'), fields.flag('isSpam')];
      if (isSpam)
        warnings.add('Twikoo marks spam and comments that wait for review alike. All came in as spam', fields.where);
      size++;
      yield {
        kind: 'comment',
        id,
        // `url` comes first, because `href` may be a mirror or a preview that the writer was on.
        postId: pages.note({ name: fields.data('url', 'href') }),
        parentId,
        rootId: fields.id('rid'),
        author: fields.line('nick'),
        createdAt: fields.createdAt('created'),
        status: isSpam ? 'spam' : 'visible',
        score: voters(fields, 'like', 'ups') - voters(fields, 'downs'),
        isPinned: fields.flag('top'),
        ...htmlText(parentId ? withoutReplyLink(stored) : stored, fields.where, warnings),
        tableText: tableTextOf(stored),
      };
    }
  }
  if (EXPORT_LIMITS.includes(size))
    warnings.add(`The file has exactly ${size} comments, where Twikoo on CloudBase ends an export. Compare the count`);
  yield* pages.posts();
}

/** Votes are lists of those who voted. Twikoo renamed `like` to `ups`, and kept both. */
function voters(fields: Fields, ...names: string[]): number {
  const lists = names.map((name) => fields.at(name)).filter(Array.isArray);
  return lists.length > 0 ? new Set(lists.flat()).size : fields.number(...names);
}
