// Buffers for uploaded files. An ordinary one would stay until the next collection, and the allocator would keep its
// memory even then. A resizable one has pages of its own, which the system provides only as they are written.

export function allocateFile(maxBytes: number): Buffer {
  return Buffer.from(new ArrayBuffer(maxBytes, { maxByteLength: maxBytes }));
}

/** Gives the memory back to the system at once. The buffer is empty afterwards. */
export function freeFile({ buffer }: Buffer): void {
  if (buffer instanceof ArrayBuffer && buffer.resizable) buffer.resize(0);
}
