// Reads the body of a request that changes something. Only a form with images may exceed `MAX_FORM_BYTES`.
import type { IncomingMessage } from 'node:http';
import busboy, { type Busboy } from 'busboy';
import { MAX_FORM_BYTES, MAX_IMAGE_BYTES } from '@/lib/core/limits';
import { FILE_FIELDS, type FileField, type FormFiles } from '@/lib/core/request';
import { allocateFile } from './file-buffer';
import { isForm, MAX_FIELDS, typedIn, type Fields } from './form-fields';
import { readBody } from './read-body';

/** A browser shows no response until it has sent everything, so an oversized image is read up to here and discarded. */
const MAX_READ_BYTES = 10 * MAX_IMAGE_BYTES;

/** The settings form has the logo and the icon. */
export const MAX_FILES = 2;

export interface Received {
  body: Buffer;
  files?: FormFiles;
}

/** Either the body, or the limit that it exceeds and the texts typed in it. */
export type Read = Received | { limit: number; typed?: string[] };

interface FileSoFar {
  buffer: Buffer;
  length: number;
}

interface Allowance {
  maxTextBytes: number;
  /** If not, a large form keeps one byte of each file, so that its action can say why it takes none. */
  keepsFiles: boolean;
}

export async function readFormOrBody(request: IncomingMessage, allowance: Allowance): Promise<Read> {
  const { maxTextBytes } = allowance;
  const isSmall = Number(request.headers['content-length']) <= maxTextBytes;
  const parser = !isSmall && isForm(request) && parserFor(request, allowance);
  if (parser) return readLargeForm(request, parser, maxTextBytes);
  const body = await readBody(request, maxTextBytes);
  return body ? { body } : { limit: maxTextBytes };
}

/** Returns undefined if the content type has no boundary. */
function parserFor({ headers }: IncomingMessage, { maxTextBytes, keepsFiles }: Allowance): Busboy | undefined {
  const fileSize = keepsFiles ? MAX_IMAGE_BYTES + 1 : 1;
  try {
    return busboy({ headers, limits: { parts: MAX_FIELDS, fieldSize: maxTextBytes + 1, files: MAX_FILES, fileSize } });
  } catch {
    return undefined;
  }
}

/**
 * Takes the images out of the form, because Next would block the event loop to parse them. An oversized image is
 * truncated just past the limit, so that the action refuses it and shows the text again.
 */
function readLargeForm(request: IncomingMessage, parser: Busboy, maxTextBytes: number): Promise<Read> {
  const fields: Fields = [];
  const files = new Map<FileField, FileSoFar>();
  const size = { read: 0, text: 0 };
  return new Promise<Read>((resolve, reject) => {
    function stop(limit = maxTextBytes): void {
      resolve({ limit, typed: limit === maxTextBytes ? [] : typedIn(fields) });
    }
    parser
      .on('field', (name = '', value) => {
        if ((size.text += name.length + Buffer.byteLength(value)) > maxTextBytes) stop();
        else fields.push([name, value]);
      })
      .on('file', (name, file) => {
        const [field, kept] = [
          FILE_FIELDS.find((known) => known === name),
          { buffer: allocateFile(MAX_IMAGE_BYTES + 1), length: 0 },
        ];
        file
          .on('data', (chunk: Buffer) => (kept.length += chunk.copy(kept.buffer, kept.length)))
          .on('error', () => stop());
        if (!field) stop();
        else if (files.has(field)) stop(MAX_IMAGE_BYTES);
        else files.set(field, kept);
      })
      .on('filesLimit', () => stop(MAX_IMAGE_BYTES))
      .on('partsLimit', () => stop())
      .on('error', () => stop())
      .on('close', () => resolve(encode(request, fields, files)));
    request.on('error', reject).on('data', ({ length }: Buffer) => {
      const hasImage = files.size > 0;
      if ((size.read += length) > (hasImage ? MAX_READ_BYTES : 2 * MAX_FORM_BYTES))
        stop(hasImage ? MAX_IMAGE_BYTES : maxTextBytes);
    });
    request.pipe(parser);
  });
}

async function encode({ headers }: IncomingMessage, fields: Fields, files: Map<FileField, FileSoFar>): Promise<Read> {
  const form = new FormData();
  for (const [name, value] of fields) form.append(name, value);
  const encoded = new Response(form);
  const body = Buffer.from(await encoded.arrayBuffer());
  Object.assign(headers, {
    'content-type': encoded.headers.get('content-type'),
    'content-length': String(body.length),
  });
  delete headers['transfer-encoding'];
  const chosen = [...files].filter(([, { length }]) => length > 0);
  return {
    body,
    files: Object.fromEntries(chosen.map(([field, { buffer, length }]) => [field, buffer.subarray(0, length)])),
  };
}
