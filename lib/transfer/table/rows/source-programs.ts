// Programs whose tables need special handling, and how to recognise them by their columns.
import { decodeXML } from 'entities';
import { ISSO_MODES } from '@/lib/transfer/formats/isso';
import { linkTo } from '@/lib/transfer/records/texts';
import type { Field } from './fields';
import type { Cells } from './row';

export interface SourceProgram {
  /** Each is a list of plain column names. A table that has every name in one list comes from this program. */
  signatures: string[];
  /** The plain column names that this program uses for a field. They take priority over the usual names. */
  names?: Partial<Record<Field, string[]>>;
  /** Returns replacements for the cells that this program writes in its own way. */
  translate?: (cells: Cells) => Cells | undefined;
}

const wordpress: SourceProgram = {
  signatures: ['commentdategmt commentdate'],
  names: { local_time: ['commentdate'] },
  translate: ({ created_at, local_time }) => (created_at?.startsWith('0000') ? { created_at: local_time } : undefined),
};

const hackernews: SourceProgram = {
  signatures: ['by time type', 'by time text parent', 'commenttext storyid createdati'],
  names: { body_html: ['text', 'commenttext'], post: ['storytitle', 'title'], url: ['url'], spam: ['dead'] },
  translate: ({ id, type, url, body_html = '' }) =>
    type && type !== 'comment'
      ? { url: `https://news.ycombinator.com/item?id=${id}`, body_html: linkTo(url) + body_html }
      : undefined,
};

/** Pushshift keeps Reddit's escaping of the Markdown, and PRAW undoes it. */
const reddit: SourceProgram = {
  signatures: ['subreddit body', 'linkid parentid body'],
  translate: ({ author, body }) => ({
    author: author === '[deleted]' ? undefined : author,
    body: body && !/[<>]/.test(body) ? decodeXML(body) : body,
  }),
};

const isso: SourceProgram = {
  signatures: ['tid mode text'],
  names: { status: ['mode'] },
  translate: ({ status = '' }) => ({ status: ISSO_MODES[Number(status)] ?? status }),
};

/** YouTube downloaders write no parent column. A reply's id has the form PARENT.REPLY. */
const youtube: SourceProgram = {
  signatures: ['cid text votes', 'cid text photo'],
  translate: ({ id, parent_id }) => ({ parent_id: parent_id ?? /^([\w-]+)\.[\w-]+$/.exec(id ?? '')?.[1] }),
};

export function sourceProgramOf(plainNames: string[]): SourceProgram | undefined {
  return [wordpress, hackernews, reddit, isso, youtube].find(({ signatures }) =>
    signatures.some((signature) => signature.split(' ').every((name) => plainNames.includes(name))),
  );
}

export function translated(cells: Cells, program: SourceProgram | undefined): Cells {
  return Object.assign(cells, program?.translate?.(cells));
}
