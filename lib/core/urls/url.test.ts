import { expect, test } from 'vitest';
import { localPath, parseId } from './url';

test.each([
  '//evil.example',
  '/\\evil.example',
  '/.//evil.example',
  '/\t/evil.example',
  'https://evil.example/',
  'javascript:x',
  '',
  null,
])('%j does not count as a path on this site', (text) => expect(localPath(text)).toBe('/'));

test('a local path keeps its query and fragment', () => {
  expect(localPath('/posts/2?sort=top#c5')).toBe('/posts/2?sort=top#c5');
});

test('only plain positive numbers that fit a column are ids', () => {
  expect(['7', '0', '07', '-1', '1e3', '1.0', ' 1', '99999999999'].map(parseId)).toEqual([
    7,
    ...Array(7).fill(undefined),
  ]);
});
