import { ServerResponse, type IncomingMessage, type OutgoingHttpHeaders } from 'node:http';

export interface Rendered {
  status: number;
  headers: OutgoingHttpHeaders;
  body: Buffer;
  /** For a page: what `body` is joined from, when it is first read. */
  pieces?: Buffer[];
  /** The page's `RequestContext.afterwards`. */
  afterwards?: () => Promise<void>;
  /** The server was too busy to serve the request. */
  isShed?: boolean;
}

/** A response that is buffered in memory. It has no socket, so a client that disconnects cannot abort a shared render. */
export class BufferedResponse extends ServerResponse {
  readonly result: Promise<Rendered>;
  private readonly chunks: Uint8Array[] = [];

  constructor(request: IncomingMessage) {
    super(request);
    this.result = new Promise((resolve, reject) => {
      this.once('error', reject);
      this.once('finish', () => {
        const headers = { ...this.getHeaders() };
        resolve({ status: this.statusCode, headers, body: Buffer.concat(this.chunks) });
      });
    });
  }

  override writeHead(status: number, ...rest: unknown[]): this {
    this.statusCode = status;
    const headers = (rest.find((part) => typeof part === 'object') ?? {}) as OutgoingHttpHeaders;
    for (const [name, value] of Object.entries(headers)) if (value !== undefined) this.setHeader(name, value);
    return this;
  }

  override flushHeaders(): void {}

  override write(...parts: unknown[]): boolean {
    const [chunk] = parts;
    if (typeof chunk === 'string') this.chunks.push(Buffer.from(chunk));
    else if (chunk instanceof Uint8Array) this.chunks.push(chunk);
    const done = parts.at(-1);
    if (typeof done === 'function') process.nextTick(done);
    return true;
  }

  override end(...parts: unknown[]): this {
    if (this.finished) return this;
    this.write(...parts);
    this.finished = true;
    process.nextTick(() => this.emit('finish'));
    setImmediate(() => this.emit('close'));
    return this;
  }

  override destroy(error?: Error): this {
    if (!this.finished) this.emit('error', error ?? new Error('The response was abandoned'));
    return this;
  }
}
