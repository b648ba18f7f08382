import { basename } from 'node:path';
import { engine } from '@/db/engine/connection';
import { scratchOutageOf } from '@/db/queries/transfer/scratch';
import { Stage } from '@/db/queries/transfer/stage';
import { detectFormat } from './detect';
import type { Format } from '../records/format';
import { openInput, type Input } from '../parsing/input';
import { loadSettings } from '@/lib/core/settings/settings';
import { attempt, refuse, type Result } from '@/lib/core/use-case';
import { examplesOf } from './examples';
import { listEarlierImports } from './history';
import { withImagesOf } from './images';
import { keysOf } from '../records/keys';
import { Ledger } from './ledger';
import { checkedOptions, type TypedOptions } from '../import-options';
import { findOrigin } from './origin';
import { planImport } from './plan';
import { readIntoStage, type RecordStage } from './read';
import { summaryPost, type Progress, type Summary } from '../import-summary';
import { importWholeSite } from './whole-site';
import { writeComments } from './write-comments';
import { writePosts, type Destination } from './write-posts';

interface ImportRequest extends TypedOptions {
  /** What the file was called, if it is stored under another name. */
  fileName?: string;
  onProgress?: (progress: Progress) => void;
}

/** Imports a file, without a permission check. The whole file is read and checked before anything is written. */
export function importFile(path: string, request: ImportRequest = {}): Promise<Result<Summary>> {
  const { fileName = basename(path), onProgress = () => {}, ...typed } = request;
  return attempt(async () => {
    const input = await openInput({ path, name: fileName }, checkedOptions(typed), onProgress);
    const ledger = new Ledger(fileName);
    let stage: RecordStage | undefined;
    try {
      const format = await detectFormat(input);
      if (input.options.map && format.name !== 'table')
        input.warnings.add(`The file is in the ${format.name} format and is no table, so --map was not used`);
      const whole = format.name === 'thicket' && (await importWholeSite(input, onProgress));
      if (whole) return whole;
      stage = new Stage(format.idsAreUniqueIn === 'post');
      return await importThrough(stage, input, format, ledger, onProgress);
    } catch (error) {
      const outage = engine().outageOf(error) ?? scratchOutageOf(error);
      if (!outage) throw error;
      const left = ledger.id
        ? `It is listed as the unfinished import ${ledger.id}. Import the same file again to continue it, or undo it.`
        : 'Nothing was imported.';
      refuse('unavailable', `The import stopped, because ${outage}. ${left}`);
    } finally {
      stage?.close();
      input.scratch.close();
    }
  });
}

async function importThrough(
  stage: RecordStage,
  input: Input,
  format: Format,
  ledger: Ledger,
  onProgress: (progress: Progress) => void,
): Promise<Summary> {
  const file = await readIntoStage(input, format, stage);
  const read = stage.size + file.skipped;
  if (stage.size === 0) {
    if (read === 0 && stage.posts().next().done) {
      refuse('invalid', `The file is in the ${format.name} format, but it holds no comments.`);
    }
    input.warnings.add('The file holds no comments to import');
  }

  const keys = keysOf(await findOrigin(file), format);
  const plan = await planImport(file, keys);
  const { dryRun } = input.options;
  const writing = { file, keys, plan, ledger, settings: await loadSettings() };
  if (!dryRun) await listEarlierImports();
  await ledger.open(keys.origin, file);

  async function writeTexts(): Promise<[Map<number, Destination>, Summary['status']]> {
    const posts = await writePosts(writing);
    return [posts, dryRun ? plan.status : await writeComments(writing, posts, onProgress)];
  }
  const bringsImages = format.name === 'thicket' && !dryRun;
  const [posts, status] = await (bringsImages ? withImagesOf(input, writeTexts) : writeTexts());
  if (!dryRun) await ledger.finish();
  const added = Object.values(status).reduce((sum, number) => sum + number);
  return {
    format: format.name,
    posts: [...posts.values()].map(({ id, title }) => summaryPost(id, title)),
    read,
    added,
    existing: stage.size - added,
    skipped: file.skipped,
    status,
    maxDepth: plan.maxDepth,
    warnings: input.warnings.list(),
    ...(dryRun ? { examples: await examplesOf(writing, posts) } : { importId: ledger.id }),
  };
}
