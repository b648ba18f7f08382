// Parses a posted form outside Next.
import type { IncomingMessage } from 'node:http';
import busboy from 'busboy';
import { MAX_FORM_BYTES } from '@/lib/core/limits';
import { isApiRequest } from './error-response';

export const MAX_FIELDS = 1_000;
const TYPED_FIELDS = ['title', 'body', 'reason', 'bio', 'rules', 'customCss'];

export type Fields = [name: string, value: string][];

/** The API reads JSON whatever type the request declares. */
export function isForm(request: IncomingMessage): boolean {
  return /^multipart\/form-data/i.test(request.headers['content-type'] ?? '') && !isApiRequest(request);
}

/** Resolves to undefined if the form is malformed or has too many parts. Files count as parts, but are skipped. */
export function fieldsOf({ headers }: IncomingMessage, body: Buffer): Promise<Fields | undefined> {
  return new Promise<Fields | undefined>((resolve) => {
    const fields: Fields = [];
    const parser = busboy({ headers, limits: { parts: MAX_FIELDS, fieldSize: MAX_FORM_BYTES } });
    parser
      .on('field', (name = '', value) => fields.push([name, value]))
      .on('file', (_name, file) => file.on('error', () => undefined).resume())
      .on('partsLimit', () => resolve(undefined))
      .on('error', () => resolve(undefined))
      .on('close', () => resolve(fields))
      .end(body);
  }).catch(() => undefined);
}

/** The texts that a person typed, which an error page shows again. They never include a password. */
export function typedIn(fields: Fields = []): string[] {
  return fields.flatMap(([name, value]) => (TYPED_FIELDS.includes(name) && value) || []);
}

export async function typedInBody(request: IncomingMessage, body: Buffer): Promise<string[]> {
  return typedIn(await fieldsOf(request, body));
}
