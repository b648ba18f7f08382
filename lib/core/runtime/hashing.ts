import { Limiter } from './limiter';
import { perProcess } from './per-process';

/** The memory that hashing one password takes. */
export const HASH_BYTES = 32 * 2 ** 20;
const MAX_WAITING_HASHES = 32;

/** One hash at a time bounds their memory, and leaves libuv's other threads free for compression. */
export const hashing = perProcess('password hashing', () => new Limiter(MAX_WAITING_HASHES));
