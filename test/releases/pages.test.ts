// Checks that the forms and URLs of earlier releases keep their names. It runs today's build on each sample site.
import { existsSync, readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { formsIn, parsePage, readsParameter, serveSample, type Pages, type Site } from './pages';
import { fixturePath, readFixture, RELEASES } from './release';
import { packageRoot } from '@/lib/core/runtime/package-files';

const namesIn = (forms: { action: string; fields: string[] }[]) =>
  new Set(forms.flatMap(({ action, fields }) => [action, ...fields.map((field) => `${action} ${field}`)]));

// The first release has no such file.
describe.each(RELEASES.filter((release) => existsSync(fixturePath(release, 'pages.json'))))(
  'since release %s',
  (release) => {
    const { forms, parameters }: Pages = readFixture(release, 'pages.json');
    let site: Site;
    beforeAll(async () => {
      const database = gunzipSync(readFileSync(fixturePath(release, 'sqlite.db.gz')));
      site = await serveSample(packageRoot(), database, readFixture(release, 'sqlite.json'));
    });
    afterAll(() => site?.stop());

    test('no form, field or choice is gone', async () => {
      const today = [];
      for (const visit of new Map(forms.map((form) => [`${form.as} ${form.path}`, form])).values()) {
        today.push(...formsIn(parsePage((await site.get(visit)).text), site));
      }
      const [released, offered] = [namesIn(forms), namesIn(today)];
      expect(released).toContain('commentAction body');
      expect([...released].filter((name) => !offered.has(name))).toEqual([]);
    });

    test('every query parameter still changes its page', async () => {
      const ignored = [];
      for (const parameter of parameters) {
        if (!(await readsParameter(site, parameter))) ignored.push(`${parameter.route}?${parameter.name}`);
      }
      expect(parameters).not.toEqual([]);
      expect(ignored).toEqual([]);
    });

    test('a parameter that no page knows is found to be ignored', async () => {
      expect(await readsParameter(site, { as: 'member', path: '/posts/2?order=oldest', name: 'order' })).toBe(false);
    });
  },
);
