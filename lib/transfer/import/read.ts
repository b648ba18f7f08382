import { createHash } from 'node:crypto';
import type { Stage } from '@/db/queries/transfer/stage';
import type { Format, ImportedComment, ImportedPost } from '../records/format';
import type { Input } from '../parsing/input';
import { normaliseComment, normalisePost, withTag } from './normalise';
import { quoted } from '../import-warnings';

export type RecordStage = Stage<ImportedPost, ImportedComment>;

/** A file that has been fully read and validated. */
export interface StagedFile extends Pick<Input, 'options' | 'warnings'> {
  format: Format;
  stage: RecordStage;
  site?: string;
  /** The same for two files with the same records. */
  fingerprint: string;
  skipped: number;
  /** Whether any comment has a `tableText`. */
  mayHaveTwins: boolean;
}

export async function readIntoStage(input: Input, format: Format, stage: RecordStage): Promise<StagedFile> {
  const { options, warnings } = input;
  const hash = createHash('sha256');
  let site: string | undefined;
  let [skipped, mayHaveTwins] = [0, false];

  for await (const record of format.read(input)) {
    if (record.kind === 'site') site ??= record.name;
    else if (record.kind === 'post') stage.addPost(normalisePost(record, input));
    else if (record.kind === 'tag') stage.changePost(record.postId, (post) => withTag(post, record.name, warnings));
    else if (record.kind === 'skipped') {
      skipped++;
      warnings.add(record.why, record.example);
    } else if (stage.addComment(normaliseComment(record, warnings))) {
      mayHaveTwins ||= record.tableText !== undefined;
      hash.update(`${record.postId}\0${record.id}\0${record.author}\0${record.createdAt}\0${record.body}\0`);
    } else {
      skipped++;
      warnings.add('An id is repeated, and only its first comment was imported', `id ${quoted(record.id)}`);
    }
  }

  for (const id of stage.unknownPosts()) {
    warnings.add('Comments belong to a thread that is not in the file, so it got a post of its own', quoted(id));
    stage.addPost(normalisePost({ kind: 'post', id, title: `Thread ${id}`, format: 'markdown', body: '' }, input));
  }
  if (stage.seal() > 0) {
    warnings.add('A parent id is that of both the post and one of its comments. It was taken to mean the comment');
  }
  return { format, stage, site, fingerprint: hash.digest('hex'), skipped, mayHaveTwins, options, warnings };
}
