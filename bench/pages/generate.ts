// Generates threads shaped like a real one of 1,406 comments from Hacker News. In that thread 54% of comments have no
// reply, 29% one, 9% two and none more than 45. It is 14 deep, 4% are deleted, and a text averages 330 characters.
import { createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { seededRandom } from '@/test/random';

const MAX_DEPTH = 14;
const SYLLABLES = 'the an re in ter on at es or ti al ly com pro men ver ing st de con un ble ra ch ou'.split(' ');
const VOCABULARY = 8_000;

function* rows(sizes: number[], seed: number): Generator<string> {
  const random = seededRandom(seed);
  // A few words are common and most are rare, as in prose, so that a page compresses realistically.
  const word = (): string => {
    const digits = Math.floor(VOCABULARY ** random()).toString(SYLLABLES.length);
    return [...digits].map((digit) => SYLLABLES[parseInt(digit, SYLLABLES.length)]).join('');
  };
  const paragraph = (): string => `${Array.from({ length: 4 + random() * 57 }, word).join(' ')}.`;
  const replyCount = (draw: number): number =>
    draw < 0.54 ? 0 : draw < 0.83 ? 1 : draw < 0.92 ? 2 : Math.min(45, Math.floor(3 / random() ** 0.55));

  let id = 0;
  for (const [index, size] of sizes.entries()) {
    const queue: { parent: number | null; depth: number }[] = [];
    for (let made = 0; made < size; made++) {
      const { parent, depth } = queue.shift() ?? { parent: null, depth: 1 };
      id++;
      for (let left = depth < MAX_DEPTH ? replyCount(random()) : 0; left > 0; left--)
        queue.push({ parent: id, depth: depth + 1 });
      let body = paragraph();
      while (random() < 0.45) body += `\n\n${paragraph()}`;
      const status = random() < 0.04 ? 'deleted' : 'visible';
      const about = {
        post: `Generated thread ${seed}.${index}`,
        author: word() + word(),
        created_at: 1_700_000_000 + id * 20,
      };
      yield `${JSON.stringify({ id, parent_id: parent, ...about, status, body })}\n`;
    }
  }
}

/** Writes JSON Lines with one thread of each size. */
export function writeThreads(path: string, sizes: number[], seed: number): Promise<void> {
  return pipeline(rows(sizes, seed), createWriteStream(path));
}
