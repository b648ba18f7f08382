import type { CommentRow } from '@/db/queries/comments/comments';
import type { MemberRow } from '@/db/queries/accounts/members';
import type { PostRow } from '@/db/queries/posts/posts';
import { readExport } from '../export/read-export';
import { MAX_STORED_DEPTH } from '@/lib/core/limits';
import type { Input } from '../parsing/input';
import { SETTINGS } from '@/lib/core/settings/settings';
import { refuse } from '@/lib/core/use-case';
import { noComments, summaryPost, type Summary } from '../import-summary';

/** Reads a whole export without writing, checks that its threads are trees, and returns its summary. */
export async function checkExport(input: Input, onMember: (member: MemberRow) => void): Promise<Summary> {
  const summary = { posts: [] as Summary['posts'], read: 0, status: noComments(), maxDepth: 0 };
  /** Each comment's post and depth, packed into one number so that a million comments fit in memory. */
  const postAndDepth = new Map<number, number>();
  const LEVELS = MAX_STORED_DEPTH + 1;
  // Other faults are reported only at the end, because a wrong checksum is the better explanation and comes last.
  let fault: string | undefined;

  for await (const { table, row, line } of readExport(input.text())) {
    if (table.name === 'settings' && !isSetting(String(row.name), String(row.value))) {
      fault ??= `The setting at line ${line} has no valid value.`;
    } else if (table.name === 'members') {
      onMember(row as MemberRow);
    } else if (table.name === 'posts') {
      const { id, title } = row as PostRow;
      summary.posts.push(summaryPost(id, title));
    } else if (table.name === 'comments') {
      const { id, postId, parentId, status } = row as CommentRow;
      const above = parentId ? (postAndDepth.get(parentId) ?? -1) : postId * LEVELS;
      const depth = (above % LEVELS) + 1;
      if (Math.floor(above / LEVELS) !== postId)
        fault ??= `The comment at line ${line} does not follow a parent in its post.`;
      if (depth > MAX_STORED_DEPTH) fault ??= `The comment at line ${line} is deeper than ${MAX_STORED_DEPTH} levels.`;
      postAndDepth.set(id, above + 1);
      summary.read++;
      summary.status[status]++;
      summary.maxDepth = Math.max(summary.maxDepth, depth);
    }
  }
  if (fault) refuse('invalid', fault);
  const { posts, read, status, maxDepth } = summary;
  return { format: 'thicket', posts, read, added: read, existing: 0, skipped: 0, status, maxDepth, warnings: [] };
}

function isSetting(name: string, json: string): boolean {
  try {
    return SETTINGS.safeParse({ [name]: JSON.parse(json) }).success;
  } catch {
    return false;
  }
}
