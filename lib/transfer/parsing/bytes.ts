import { createReadStream } from 'node:fs';
import { open } from 'node:fs/promises';
import { createGunzip } from 'node:zlib';
import { refuse } from '@/lib/core/use-case';

export const MAX_IMPORT_BYTES = 1024 ** 3;

const UNREADABLE: Record<string, string> = {
  ENOENT: 'there is no such file',
  EACCES: 'permission is denied',
  EISDIR: 'it is a folder',
};

export interface StoredFile {
  path: string;
  size: number;
  isGzip: boolean;
}

export async function findFile(path: string): Promise<StoredFile> {
  const cannotRead = (error: NodeJS.ErrnoException): never =>
    refuse('invalid', `${path} cannot be read: ${UNREADABLE[error.code ?? ''] ?? error.message}.`);
  const handle = await open(path).catch(cannotRead);
  try {
    const stats = await handle.stat();
    if (!stats.isFile() && !stats.isDirectory()) {
      refuse('invalid', `${path} is a pipe or a device, and an import reads its file twice. Save it as a file first.`);
    }
    const { buffer } = await handle.read(Buffer.alloc(2), 0, 2, 0).catch(cannotRead);
    return { path, size: stats.size, isGzip: buffer.readUInt16BE() === 0x1f8b };
  } finally {
    await handle.close();
  }
}

/** The content, unpacked if it is gzip. `onRead` is called with the number of bytes read from the stored file. */
export async function* readBytes(file: StoredFile, onRead?: (bytes: number) => void): AsyncGenerator<Buffer> {
  const tooLarge = `The file is larger than the limit of 1 GB${file.isGzip ? ' once unpacked' : ''}.`;
  if (file.size > MAX_IMPORT_BYTES) refuse('invalid', tooLarge);
  const stored = createReadStream(file.path);
  const content = file.isGzip ? stored.pipe(createGunzip({ chunkSize: 65_536 })) : stored;
  stored.on('error', (error) => content.destroy(error));
  let length = 0;
  try {
    for await (const chunk of content as AsyncIterable<Buffer>) {
      if ((length += chunk.length) > MAX_IMPORT_BYTES) refuse('invalid', tooLarge);
      onRead?.(stored.bytesRead);
      yield chunk;
    }
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (!code?.startsWith('Z_')) throw error;
    const fault = code === 'Z_BUF_ERROR' ? 'cut short' : 'damaged';
    refuse('invalid', `The gzip file is ${fault}, near byte ${stored.bytesRead.toLocaleString('en')}.`);
  } finally {
    stored.destroy();
  }
}
