import type { Socket } from 'node:net';
import { MAX_IMAGE_BYTES } from '@/lib/core/limits';
import { loopbackIp, sendHead } from './flood';

const ALMOST_ALL = Buffer.alloc(MAX_IMAGE_BYTES - 1024);

/** Begins an upload of the largest size, and never finishes it. Without a cookie it goes to the API, with no token. */
export function unfinishedUpload(siteUrl: string, index: number, cookie?: string): Socket {
  const headers = { 'content-length': MAX_IMAGE_BYTES, connection: 'keep-alive', ...(cookie && { cookie }) };
  const url = `${siteUrl}${cookie ? '' : '/api/v1'}/images`;
  const socket = sendHead(url, { method: 'POST', headers, localAddress: loopbackIp(index) });
  socket.write(ALMOST_ALL);
  return socket.resume();
}

/** Uploads as the editor does. */
export async function upload(
  siteUrl: string,
  cookie: string,
  image: Buffer,
): Promise<{ status: number; imagePath?: string }> {
  const response = await fetch(`${siteUrl}/images`, {
    method: 'POST',
    headers: { cookie },
    body: new Uint8Array(image),
  });
  const text = await response.text();
  return { status: response.status, imagePath: response.ok ? JSON.parse(text).imagePath : undefined };
}
