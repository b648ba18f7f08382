import { expect, test } from 'vitest';
import { packageRoot } from '@/db/engine/package-root';
import { routesIn } from '@/test/releases/surface';
import { digitsInLink, pathOf, paths, permalink, searchParamsOf } from './paths';

const ENTRIES = Object.entries(paths);
const isSection = ({ pattern }) => pattern.endsWith('/*');
const sampleOf = (path): string => (isSection(path) ? path('/rest') : 'paramIn' in path ? path(7) : path());

test.each(ENTRIES)('%s matches what it builds, whatever the query and fragment', (_name, path) => {
  const url = sampleOf(path);
  expect(url).toBe(path.pattern.replace(':param', '7').replace('*', 'rest'));
  expect([url, `${url}?next=/a/b`, `${url}#c1`].map(path.matches)).toEqual([true, true, true]);
  expect(path.matches(`/other${url}`)).toBe(false);
  expect(path.matches(`${url}/more/still`)).toBe(isSection(path));
  if ('idIn' in path) expect(path.idIn(path(7, { page: 2 }))).toBe(7);
});

test('no two entries have the same pattern', () => {
  expect(new Set(ENTRIES.map(([, { pattern }]) => pattern)).size).toBe(ENTRIES.length);
});

const ROUTES = routesIn(packageRoot()).map((route) => route.split(' ')[1]);
const covers = (path, route: string): boolean =>
  isSection(path) ? path.matches(route) : path.pattern.replace(':param', '[]') === route;

test('every route and public file has an entry', () => {
  // /api only groups other sections, and must not stand in for a missing one.
  const hasEntry = (route: string) => ENTRIES.some(([, path]) => path !== paths.apiRoot && covers(path, route));
  expect(ROUTES).toContain('/posts/[]');
  expect(ROUTES.filter((route) => !hasEntry(route))).toEqual([]);
});

test('every entry has a route or a public file, unless the server answers it itself', () => {
  const answeredByServer = [
    'customCss',
    'health',
    'metrics',
    'nextAssets',
    'ownIcon',
    'postStream',
    'script',
    'sourceChanges',
    'stream',
  ];
  const withoutRoute = ENTRIES.filter(([, path]) => !ROUTES.some((route) => covers(path, route)));
  expect(withoutRoute.map(([name]) => name).sort()).toEqual(answeredByServer);
});

test('a parameter is percent-encoded, and empty query parameters are left out', () => {
  const url = paths.oauthLogin('a/b?c', { next: '/inbox', link: '', setup: undefined });
  expect(url).toBe('/login/a%2Fb%3Fc?next=%2Finbox');
  expect([pathOf(url), paths.oauthLogin.paramIn(url)]).toEqual(['/login/a%2Fb%3Fc', 'a%2Fb%3Fc']);
});

test.each(['/posts/new', '/posts/0', '/posts/', '/posts/7/edit', '/comments/7'])('%s is not a post’s page', (url) => {
  expect(paths.post.idIn(url)).toBeUndefined();
});

test('a permalink has its query before its fragment', () => {
  expect(permalink(7, { sort: 'top' })).toBe('/comments/7?sort=top#c7');
});

test.each([
  ['https://forum.example.com/posts/7?sort=top', '7'],
  [' forum.example.com/posts/7/edit', '7'],
  ['/posts/new', undefined],
  ['/comments/7', undefined],
])('the post in the pasted link “%s” is %s', (link, digits) => {
  expect(digitsInLink(link, paths.post)).toBe(digits);
});

test('a query runs from the first question mark to the end', () => {
  const next = (url: string) => searchParamsOf(url).get('next');
  expect([next('/login?next=/search?q=beans'), next('/login')]).toEqual(['/search?q=beans', null]);
});
