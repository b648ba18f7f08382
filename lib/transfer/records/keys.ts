// An import key is a record's origin and its id there. It is stored, so that a later import skips the record.
import type { Format } from './format';
import { storable } from '@/lib/core/input';
import { digest } from '@/lib/core/runtime/token';

const MAX_PLAIN_LENGTH = 40;

/** Hashes only long or unusual ids. Short ids stay as they are, so that consecutive ones are adjacent in the index. */
export function piece(id: string): string {
  return id.length <= MAX_PLAIN_LENGTH && /^[\w-]*$/.test(id) ? id : `#${digest([id])}`;
}

export interface Keys {
  origin: string;
  post(key: string): string;
  comment(postId: string, id: string): string;
}

export function keysOf(origin: string, format: Format): Keys {
  return {
    origin,
    post: (key) => `${origin}/${piece(key)}`,
    comment: (postId, id) => `${origin}/${format.idsAreUniqueIn === 'post' ? `${piece(postId)}/` : ''}${piece(id)}`,
  };
}

/** A digest of a text that ignores its white space. It is empty for an empty text. */
export function tableTextOf(text: string): string {
  const compact = storable(text).replace(/\s+/g, '');
  return compact && digest([compact], 12);
}

export function originOfKey(importKey: string): string {
  return importKey.split('/', 1)[0] ?? '';
}
