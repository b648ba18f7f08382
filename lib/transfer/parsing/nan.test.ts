import { expect, test } from 'vitest';
import { nanAsNull } from './nan';

const JSON_TEXT = String.raw`[NaN, "NaN", "a \" NaN \\", NaN, "", {"NaN":NaN}]`;

test('NaN becomes null outside of strings only, wherever the chunks end', async () => {
  for (let length = 1; length <= JSON_TEXT.length; length++) {
    async function* chunks() {
      for (let at = 0; at < JSON_TEXT.length; at += length) yield JSON_TEXT.slice(at, at + length);
    }
    let repaired = '';
    for await (const part of nanAsNull(chunks())) repaired += part;
    expect(JSON.parse(repaired)).toEqual([null, 'NaN', 'a " NaN \\', null, '', { NaN: null }]);
  }
});
