// The CRC-32 of a text from those of its parts. A CRC is a polynomial, with x⁰ in the highest bit. That of two parts is
// crc(first) · x^(8 · the second's length) + crc(second), modulo the generator.
import { gzipSync } from 'node:zlib';

export interface Checksum {
  crc: number;
  /** What the CRC of the bytes before this part is multiplied by. */
  shift: number;
}

const GENERATOR = 0xedb88320;
const X_TO_THE_0 = 1 << 31;
const X_TO_THE_8 = 1 << 23;

function multiply(a: number, b: number): number {
  let product = 0;
  for (let bit = 31; bit >= 0; bit--) {
    if ((a >>> bit) & 1) product ^= b;
    b = (b >>> 1) ^ (b & 1 ? GENERATOR : 0);
  }
  return product;
}

function shiftFor(bytes: number): number {
  let [result, square] = [X_TO_THE_0, X_TO_THE_8];
  for (let left = bytes; left > 0; left >>>= 1) {
    if (left & 1) result = multiply(result, square);
    square = multiply(square, square);
  }
  return result;
}

export function checksumOf(part: Buffer): Checksum {
  // Node has `zlib.crc32` only from 20.15. A gzip that does not compress ends with the same number, and then the length.
  const stored = gzipSync(part, { level: 0, chunkSize: part.length + 1024 });
  return { crc: stored.readInt32LE(stored.length - 8), shift: shiftFor(part.length) };
}

export function crcOfAll(parts: Checksum[]): number {
  return parts.reduce((before, { crc, shift }) => multiply(before, shift) ^ crc, 0);
}
