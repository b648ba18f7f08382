import type { IncomingMessage } from 'node:http';

export function declaresMoreThan(request: IncomingMessage, limit: number): boolean {
  return Number(request.headers['content-length']) > limit;
}

/** Resolves to undefined as soon as the body is known to be over the limit, without reading the rest. */
export function readBody(request: IncomingMessage, limit: number): Promise<Buffer | undefined> {
  if (declaresMoreThan(request, limit)) return Promise.resolve(undefined);
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let size = 0;
    request.on('data', (chunk: Buffer) => {
      size += chunk.length;
      if (size <= limit) chunks.push(chunk);
      else resolve(undefined);
    });
    request.on('end', () => resolve(Buffer.concat(chunks)));
    request.on('error', reject);
  });
}
