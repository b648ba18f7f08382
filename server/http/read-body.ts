import type { IncomingMessage } from 'node:http';

export function declaresMoreThan(request: IncomingMessage, limit: number): boolean {
  return Number(request.headers['content-length']) > limit;
}

/** Resolves to undefined as soon as the body is known to be over the limit, without reading the rest. */
export function readBody(
  request: IncomingMessage,
  limit: number,
  allocate: (bytes: number) => Buffer = Buffer.allocUnsafe,
): Promise<Buffer | undefined> {
  if (declaresMoreThan(request, limit)) return Promise.resolve(undefined);
  return new Promise((resolve, reject) => {
    // One buffer, so that the body is not in memory twice.
    const { 'content-length': length = 0, 'transfer-encoding': chunked } = request.headers;
    const body = allocate(chunked ? limit : Number(length));
    let size = 0;
    request.on('data', (chunk: Buffer) => {
      if (size + chunk.length <= limit) chunk.copy(body, size);
      else resolve(undefined);
      size += chunk.length;
    });
    request.on('end', () => resolve(body.subarray(0, size)));
    request.on('error', reject);
  });
}
