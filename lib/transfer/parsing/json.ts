import { getManyValues, isMany, none } from 'stream-chain/core';
import Assembler from 'stream-json/core/assembler.js';
import { jsonParser, type Token } from 'stream-json/core/parser.js';
import { quoted } from '../import-warnings';
import { refuse } from '@/lib/core/use-case';
import type { LongLists } from './long-lists';

/** The parser reports no position. It is fed small pieces, so that an error can name the piece at fault. */
const PIECES = /[^\n]{1,500}\n?|\n/g;
const MAX_VALUE_LENGTH = 16 * 1024 * 1024;

export type JsonObject = Record<string, unknown>;

export function isObject(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** A string, number or boolean as text. */
export function textOf(value: unknown): string | undefined {
  return typeof value === 'string' || typeof value === 'boolean' ? String(value) : undefined;
}

export function startsLikeJson(head: string): boolean {
  return /^(\[\s*([[{\]"]|$)|\{\s*(["}']|$))/.test(head);
}

/**
 * Yields each element of a top-level array, and each other top-level value, as in JSON Lines. Numbers stay strings, so
 * that long ids keep their digits. If `lists` is given, long nested lists are spilled to disk and must be read through
 * it.
 */
export async function* readJson(text: AsyncIterable<string>, lists?: LongLists): AsyncGenerator<unknown> {
  const options = { streamValues: false, jsonStreaming: true, maxDepth: Infinity, maxPackedLength: MAX_VALUE_LENGTH };
  const tokenize = jsonParser(options);
  const built = new Assembler<unknown>({ numberAsString: true });
  const values: unknown[] = [];
  const at = { line: 1, column: 1 };

  function take(token: Token): void {
    built.consume(token);
    if (token.name !== 'endObject') return;
    const { current, depth } = built;
    if (built.done) values.push(current);
    else if (Array.isArray(current) && depth === 1) values.push(...current.splice(0));
    else if (Array.isArray(current)) lists?.shorten(current);
  }

  function feed(piece: string | typeof none): void {
    const tokens = tokenize(piece as string);
    if (isMany(tokens)) getManyValues(tokens as Parameters<typeof getManyValues<Token>>[0]).forEach(take);
  }

  for await (const chunk of text) {
    for (const piece of chunk.match(PIECES) ?? []) {
      try {
        feed(piece);
      } catch (error) {
        const where = `line ${at.line}${at.column > 1 ? `, after column ${at.column}` : ''}`;
        const reason = (error as Error).message.replace(/^.*: /, '');
        refuse('invalid', `The JSON is not valid at ${where} (${reason}), in or just before ${quoted(piece)}.`);
      }
      if (piece.endsWith('\n')) Object.assign(at, { line: at.line + 1, column: 1 });
      else at.column += piece.length;
    }
    yield* values.splice(0);
  }
  try {
    feed(none);
  } catch {
    refuse('invalid', `The file is cut short: the JSON ends unfinished at line ${at.line}, column ${at.column}.`);
  }
  yield* values;
}
