import { randomUUID } from 'node:crypto';
import { createWriteStream } from 'node:fs';
import { mkdir, rm } from 'node:fs/promises';
import { pipeline } from 'node:stream/promises';
import busboy from 'busboy';
import { transaction } from '@/db/engine/connection';
import { insertJob } from '@/db/queries/transfer/jobs';
import { requireAdmin, type Actor } from '@/lib/access/viewer';
import { t } from '@/lib/core/language/translate';
import { oneLine } from '@/lib/core/input';
import { attempt, refuse, type Result } from '@/lib/core/use-case';
import { discardOldUploads } from './discard';
import { uploadPath } from './job';
import { launchChild, optionsFrom, starting } from './start';

export const MAX_UPLOAD_BYTES = 100 * 1024 * 1024;

/** A refusal's `field` is one of these, so that a page can look up the message. */
type UploadFault = 'missing' | 'large' | 'broken' | 'storage';

export function uploadFaults(): Record<UploadFault, string> {
  return {
    missing: t('Choose a file to import.'),
    large: t(
      'The file is larger than the limit of 100 MB. Compress it with gzip, or use the command, which takes 1 GB.',
    ),
    broken: t('The upload did not arrive whole. Try again.'),
    storage: t('The file could not be saved, because the disk is full or failing.'),
  };
}

function fail(fault: UploadFault): never {
  refuse('invalid', uploadFaults()[fault], fault);
}

/** A multipart form, still arriving. */
export interface Upload {
  contentType: string;
  body: AsyncIterable<Uint8Array> | Uint8Array[];
}

/** Saves the form's file, and starts a run with its options. Resolves to the job's id. */
export function receiveUpload(actor: Actor, form: Upload, launch = launchChild): Promise<Result<number>> {
  return attempt(async () => {
    requireAdmin(actor);
    await discardOldUploads();
    await mkdir(uploadPath(), { recursive: true, mode: 0o700 });
    const upload = randomUUID();
    try {
      const { fileName, fields } = await save(form, uploadPath(upload));
      const options = optionsFrom((name) => fields.get(name));
      const id = await transaction((tx) => insertJob(tx, fileName, starting(upload, options)));
      launch(id);
      return id;
    } catch (error) {
      await rm(uploadPath(upload), { force: true });
      throw error;
    }
  });
}

async function save(
  { contentType, body }: Upload,
  path: string,
): Promise<{ fileName: string; fields: Map<string, string> }> {
  if (!/^multipart\/form-data;.*boundary=./i.test(contentType)) fail('missing');
  // busboy reports a file as too large as soon as it reaches `fileSize`, hence the extra byte.
  const limits = { files: 1, fields: 20, fieldSize: 4096, fileSize: MAX_UPLOAD_BYTES + 1 };
  const parser = busboy({ headers: { 'content-type': contentType }, defParamCharset: 'utf8', limits });
  const fields = new Map<string, string>();
  const file: { name?: string; saved?: Promise<void>; fault?: UploadFault } = {};
  const stop = (fault: UploadFault): void => {
    file.fault ??= fault;
    parser.destroy();
  };

  parser.on('field', (name, value) => fields.set(name, value));
  parser.on('file', (_name, content, { filename }) => {
    file.name = oneLine(filename ?? '').slice(0, 200);
    // busboy discards the rest. Reading continues, because a browser ignores the response until it has finished
    // sending.
    content.on('limit', () => (file.fault ??= 'large'));
    const output = createWriteStream(path, { mode: 0o600 });
    // A pipeline can fail before its file has been created, and removing the file then would miss it.
    const closed = new Promise<void>((resolve) => output.once('close', resolve));
    file.saved = pipeline(content, output)
      .catch((error: NodeJS.ErrnoException) =>
        stop(error.syscall === 'write' || error.syscall === 'open' ? 'storage' : 'broken'),
      )
      .then(() => closed);
  });
  await pipeline(body, parser).catch(() => stop('broken'));
  await file.saved;
  if (file.fault) fail(file.fault);
  return { fileName: file.name || fail('missing'), fields };
}
