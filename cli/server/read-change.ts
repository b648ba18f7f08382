// Reads the body of a request that changes something. A form may be larger than any other, because of its image.
import type { IncomingMessage } from 'node:http';
import busboy, { type Busboy } from 'busboy';
import { FORM_BYTES, IMAGE_BYTES } from '@/lib/limits';
import { isForm, MOST_FIELDS, typedIn, type Fields } from './form-fields';
import { readBody } from './read-body';

/** A browser shows no answer until it has sent everything, so an image that is too large is read on, and dropped. */
const MOST_READ = 10 * IMAGE_BYTES;

/** The body to hand on, or the limit that it has broken and what a person wrote in it. */
type Read = { body: Buffer; image?: Buffer } | { limit: number; typed?: string[] };

export async function readChange(request: IncomingMessage): Promise<Read> {
  const isSmall = Number(request.headers['content-length']) <= FORM_BYTES;
  const parser = !isSmall && isForm(request) && parserFor(request);
  if (parser) return readLargeForm(request, parser);
  const body = await readBody(request, FORM_BYTES);
  return body ? { body } : { limit: FORM_BYTES };
}

/** Undefined if the request names no boundary. */
function parserFor({ headers }: IncomingMessage): Busboy | undefined {
  try {
    return busboy({
      headers,
      limits: { parts: MOST_FIELDS, fieldSize: FORM_BYTES + 1, files: 1, fileSize: IMAGE_BYTES + 1 },
    });
  } catch {
    return undefined;
  }
}

/**
 * Takes the image out of the form, because Next would parse it without a pause. One that is too large is cut off just
 * past the limit, so that the action refuses it and shows the text again.
 */
function readLargeForm(request: IncomingMessage, parser: Busboy): Promise<Read> {
  const fields: Fields = [];
  const image: Buffer[] = [];
  const size = { read: 0, text: 0 };
  return new Promise<Read>((resolve, reject) => {
    function stop(limit = FORM_BYTES): void {
      request.unpipe().resume();
      resolve({ limit, typed: limit === FORM_BYTES ? [] : typedIn(fields) });
    }
    let hasImage = false;
    parser
      .on('field', (name = '', value) => {
        if ((size.text += name.length + Buffer.byteLength(value)) > FORM_BYTES) stop();
        else fields.push([name, value]);
      })
      .on('file', (name, file) => {
        hasImage = name === 'image';
        file.on('data', (chunk: Buffer) => image.push(chunk)).on('error', () => stop());
        if (!hasImage) stop();
      })
      .on('filesLimit', () => stop(IMAGE_BYTES))
      .on('partsLimit', () => stop())
      .on('error', () => stop())
      .on('close', () => resolve(encode(request, fields, image)));
    request.on('error', reject).on('data', ({ length }: Buffer) => {
      if ((size.read += length) > (hasImage ? MOST_READ : 2 * FORM_BYTES)) stop(hasImage ? IMAGE_BYTES : FORM_BYTES);
    });
    request.pipe(parser);
  });
}

async function encode({ headers }: IncomingMessage, fields: Fields, image: Buffer[]): Promise<Read> {
  const form = new FormData();
  for (const [name, value] of fields) form.append(name, value);
  const encoded = new Response(form);
  const body = Buffer.from(await encoded.arrayBuffer());
  Object.assign(headers, {
    'content-type': encoded.headers.get('content-type'),
    'content-length': String(body.length),
  });
  delete headers['transfer-encoding'];
  return { body, image: image.length > 0 ? Buffer.concat(image) : undefined };
}
