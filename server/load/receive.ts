// Receives the body of a request that changes something: checks who is asking, waits for room, and cuts off a stall.
import type { IncomingMessage } from 'node:http';
import { isAdmin } from '@/lib/access/viewer';
import { t } from '@/lib/core/language/translate';
import { MAX_FORM_BYTES, MAX_IMAGE_BYTES } from '@/lib/core/limits';
import { loadSettings } from '@/lib/core/settings/settings';
import { paths } from '@/lib/core/urls/paths';
import { whyNoUploads } from '@/lib/images/upload';
import type { Rendered } from '../http/buffered-response';
import { viewerOf } from '../http/caller';
import { errorResponse, isApiRequest, tooLarge } from '../http/error-response';
import { allocateFile } from '../http/file-buffer';
import { isForm, typedInBody } from '../http/form-fields';
import { declaresMoreThan, readBody } from '../http/read-body';
import { MAX_FILES, readFormOrBody, type Read, type Received } from '../http/read-form';
import { STALL_MS, type Admission } from './admission';
import { MAX_SMALL_BYTES } from './body-budget';
import { isGone } from './hang-ups';
import { busyResponse } from './shed';

/** A body must bring this much in every `STALL_MS`, which is about a kilobyte a second. */
const MIN_PROGRESS_BYTES = 16 * 1024;
const EMPTY = Buffer.alloc(0);

/** The body of these requests is an image file. */
function isImageUpload(path: string): boolean {
  return [paths.imageUpload(), paths.api(paths.imageUpload.pattern), paths.api('/me/avatar')].includes(path);
}

/** Resolves to the body, or to the response that refuses it. */
export async function receive(
  request: IncomingMessage,
  path: string,
  admission: Admission,
): Promise<Received | Rendered> {
  const isImage = isImageUpload(path);
  const limit = isImage ? MAX_IMAGE_BYTES : MAX_FORM_BYTES;
  const hasFiles = !isImage && isForm(request);
  if (!hasFiles && declaresMoreThan(request, limit)) return tooLarge(request, limit);
  const { 'content-length': length, 'transfer-encoding': chunked } = request.headers;
  const declared = chunked ? Infinity : Number(length ?? 0);

  let mayUpload = true;
  /** After a wait in vain, a form is read without its files, to give its text back. */
  let hasRoom = true;
  if (declared > MAX_SMALL_BYTES) {
    const sender = await permissionsOf(request).catch((error: unknown) => {
      if (hasFiles) return { isKnown: false, mayUpload: false };
      throw error;
    });
    // The use case refuses these, whatever their bodies hold.
    if (isImage ? !sender.mayUpload : isApiRequest(request) && !sender.isKnown) return { body: EMPTY };
    mayUpload = sender.mayUpload;
    const forFiles = hasFiles && mayUpload ? MAX_FILES * MAX_IMAGE_BYTES : 0;
    hasRoom = await admission.waitForLarge(Math.min(declared, limit + forFiles));
    if (!hasRoom && !hasFiles) return busyResponse(request);
  }
  if (isGone(request)) return busyResponse(request);

  const cutOff = new AbortController();
  if (declared <= MAX_SMALL_BYTES || !hasRoom)
    admission.claimSmall(Math.min(declared, MAX_SMALL_BYTES), () => cutOff.abort());
  const read = await unlessStalled(request, cutOff, () =>
    isImage
      ? readImage(request)
      : readFormOrBody(request, {
          maxTextBytes: hasRoom ? MAX_FORM_BYTES : MAX_SMALL_BYTES,
          keepsFiles: hasRoom && mayUpload,
        }),
  );
  if (!read) return timedOut(request);
  if (!('body' in read)) return hasRoom ? tooLarge(request, read.limit, read.typed) : busyResponse(request, read.typed);
  const bytes = [read.body, ...Object.values(read.files ?? {})].reduce((sum, { length }) => sum + length, 0);
  return admission.settle(bytes) && hasRoom ? read : busyResponse(request, await typedInBody(request, read.body));
}

/** An admin may upload the logo and the icon even if the site takes no other images. */
async function permissionsOf(request: IncomingMessage): Promise<{ isKnown: boolean; mayUpload: boolean }> {
  const viewer = await viewerOf(request);
  if (!viewer) return { isKnown: false, mayUpload: false };
  return { isKnown: true, mayUpload: isAdmin(viewer) || !whyNoUploads(viewer, await loadSettings()) };
}

async function readImage(request: IncomingMessage): Promise<Read> {
  const image = await readBody(request, MAX_IMAGE_BYTES, allocateFile);
  return image ? { body: EMPTY, files: { image } } : { limit: MAX_IMAGE_BYTES };
}

/** Resolves to undefined if the body stalls, or is cut off for another reason. */
function unlessStalled(
  request: IncomingMessage,
  cutOff: AbortController,
  read: () => Promise<Read>,
): Promise<Read | undefined> {
  const timer = setTimeout(() => cutOff.abort(), STALL_MS);
  return new Promise<Read | undefined>((resolve, reject) => {
    cutOff.signal.onabort = () => resolve(undefined);
    let progress = 0;
    request.on('data', ({ length }: Buffer) => {
      if ((progress += length) < MIN_PROGRESS_BYTES) return;
      progress = 0;
      timer.refresh();
    });
    read().then(resolve, reject);
  }).finally(() => {
    clearTimeout(timer);
    // The listeners hold what has been read. Whatever still arrives is discarded.
    request.unpipe().removeAllListeners('data').removeAllListeners('end').resume();
  });
}

function timedOut(request: IncomingMessage): Rendered {
  const response = errorResponse(request, 408, t('What you sent stopped arriving, so nothing was saved. Try again.'));
  return { ...response, headers: { ...response.headers, connection: 'close' } };
}
