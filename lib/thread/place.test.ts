import fc from 'fast-check';
import { afterEach, expect, test } from 'vitest';
import { SEEDED } from '@/test/trees';
import { setBasePath } from '../core/urls/base-path';
import { withQuery } from '../core/urls/url';
import { keepingPlace, placeIn } from './place';

afterEach(() => setBasePath(''));

const carried = (back: string, path = '/comments/5/edit') => placeIn(withQuery(path, { back }));

test.each([
  ['/posts/1?at=5#c5', '/posts/1?sort=newest&q=a&at=2', '/posts/1?at=5&sort=newest&q=a#c5'],
  ['/comments/5?done=flag', '/posts/1?sort=top', '/posts/1?done=flag&sort=top&at=5#c5'],
  ['/posts/1?sort=best#comments', '/posts/1?q=a&after=9', '/posts/1?sort=best&q=a&after=9#comments'],
  ['/posts/1?done=lock', '/posts/1?sort=top&at=7', '/posts/1?done=lock&sort=top&at=7'],
  ['/posts/1?at=5#c5', '/comments/3?sort=top&after=4', '/comments/3?at=5&sort=top&after=4#c5'],
  ['/comments/3?done=flag', '/comments/3?sort=top&at=5', '/comments/3?done=flag&sort=top#c3'],
  ['/posts/2?at=5#c5', '/posts/1?sort=top&q=a&after=9', '/posts/2?at=5&sort=top#c5'],
  ['/comments/5?done=move&entry=2#c5', '/embed?sort=top&after=9', '/comments/5?done=move&entry=2&sort=top#c5'],
  ['/comments/5/reply', '/posts/1?sort=top', '/comments/5/reply?back=%2Fposts%2F1%3Fsort%3Dtop'],
  ['/?done=delete-post', '/posts/1?sort=top', '/?done=delete-post'],
])('%s, for a reader who was at %s, becomes %s', (destination, place, expected) => {
  expect(keepingPlace(destination, carried(place))).toBe(expected);
});

test('a place has no confirmation and no unknown parameter', () => {
  expect(placeIn('/posts/1?done=delete&count=3&entry=4&x=y&sort=top')).toBe('/posts/1?sort=top');
});

test('only a thread’s page on this site is a place', () => {
  const elsewhere = ['//example.com/posts/1', 'https://example.com/posts/1', '/\\example.com/posts/1', '/admin'];
  const disguised = ['/.//example.com/posts/1', '/posts/1/../../login', '/posts/%2F%2Fexample.com', '/\t/example.com'];
  for (const back of [...elsewhere, ...disguised, `/posts/1?q=${'a'.repeat(5_000)}`])
    expect(carried(back), back).toBeUndefined();
  setBasePath('/talk');
  const places = ['/posts/1', '/talk/../posts/1', '/talk/posts/1'].map((back) => carried(back, '/talk/posts/1/edit'));
  expect(places).toEqual([undefined, undefined, '/talk/posts/1']);
});

test('whatever is carried leads to a thread on this site, and is carried on unchanged', () => {
  const pieces = ['/', '\\', '.', '..', '%2F', '?', '#', '&', '@', '\n', 'example.com', 'posts/1', 'q=é', 'at=', '7'];
  const starts = fc.constantFrom('', '/', '/posts/1', '/comments/2?', '/embed?back=');
  const texts = fc.tuple(starts, fc.array(fc.constantFrom(...pieces))).map(([start, rest]) => start + rest.join(''));
  fc.assert(
    fc.property(texts, (back) => {
      const place = carried(back);
      expect(keepingPlace('/posts/1?at=5#c5', place)).toMatch(/^\/(posts|comments)\/\d+\?[^\s#]*#c5$/);
      expect(placeIn(keepingPlace('/comments/5/move', place))).toBe(place);
    }),
    { ...SEEDED, numRuns: 1_000 },
  );
});
