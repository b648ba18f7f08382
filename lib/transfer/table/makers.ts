// Programs whose tables say more than the names of their columns do.
import { decodeXML } from 'entities';
import { linkTo } from '../formats/link';
import type { Field } from './columns';
import type { Cells } from './row';

export interface Maker {
  /** Sets of plain names. A table that has all of one set is this maker's. */
  marks: string[];
  /** Plain names that hold a field here, whatever they would hold elsewhere. */
  names?: Partial<Record<Field, string[]>>;
  /** The cells that mean something else than they seem to. */
  translate?: (cells: Cells) => Cells | undefined;
}

const ISSO_MODES: Record<string, string> = { 1: 'visible', 2: 'pending', 4: 'deleted' };

const wordpress: Maker = {
  marks: ['commentdategmt commentdate'],
  names: { local_time: ['commentdate'] },
  translate: ({ created_at, local_time }) => (created_at?.startsWith('0000') ? { created_at: local_time } : undefined),
};

const hackernews: Maker = {
  marks: ['by time type', 'by time text parent', 'commenttext storyid createdati'],
  names: { body_html: ['text', 'commenttext'], post: ['storytitle', 'title'], url: ['url'], spam: ['dead'] },
  translate: ({ id, type, url, body_html = '' }) =>
    type && type !== 'comment'
      ? { url: `https://news.ycombinator.com/item?id=${id}`, body_html: linkTo(url) + body_html }
      : undefined,
};

/** Pushshift keeps Reddit's escaping of the Markdown, and PRAW undoes it. */
const reddit: Maker = {
  marks: ['subreddit body', 'linkid parentid body'],
  translate: ({ author, body }) => ({
    author: author === '[deleted]' ? undefined : author,
    body: body && !/[<>]/.test(body) ? decodeXML(body) : body,
  }),
};

const isso: Maker = {
  marks: ['tid mode text'],
  names: { status: ['mode'] },
  translate: ({ status = '' }) => ({ status: ISSO_MODES[Number(status)] ?? status }),
};

/** Its downloaders have no parent column: a reply's id is its parent's, a dot, and its own. */
const youtube: Maker = {
  marks: ['cid text votes', 'cid text photo'],
  translate: ({ id, parent_id }) => ({ parent_id: parent_id ?? /^([\w-]+)\.[\w-]+$/.exec(id ?? '')?.[1] }),
};

export function makerOf(plainNames: string[]): Maker | undefined {
  return [wordpress, hackernews, reddit, isso, youtube].find(({ marks }) =>
    marks.some((mark) => mark.split(' ').every((name) => plainNames.includes(name))),
  );
}

export function translated(cells: Cells, maker: Maker | undefined): Cells {
  return Object.assign(cells, maker?.translate?.(cells));
}
