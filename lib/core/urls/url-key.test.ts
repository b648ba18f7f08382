import { expect, test } from 'vitest';
import { urlKey } from './url-key';

test.each([
  'http://example.com/blog/café',
  'https://WWW.Example.com:443/blog/caf%c3%a9/',
  'https://example.com//blog/café/index.html#comments',
  'https://example.com/blog/café?utm_source=feed&fbclid=1',
])('%s is the same page as the others', (url) => {
  expect(urlKey(url)).toBe('example.com/blog/caf%C3%A9');
});

test('parameters, ports, routes and the case of a path tell pages apart', () => {
  const pages = ['/?p=1', '/?p=2', ':8080/?p=1', '/#!/one', '/#!/two', '/a', '/A'];
  expect(new Set(pages.map((page) => urlKey(`https://example.com${page}`))).size).toBe(pages.length);
  expect(urlKey('https://example.com/?b=2&a=1')).toBe(urlKey('https://example.com?a=1&b=2'));
});

test.each(['', '/about', 'javascript:alert(1)', 'file:///index.html', 'https://'])('“%s” has no key', (url) => {
  expect(urlKey(url)).toBeUndefined();
});
