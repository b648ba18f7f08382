import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { settingGroups } from '@/components/moderation/settings-fields';
import { ENVIRONMENT, parseConfig } from '../config/config';
import { SETTINGS } from './settings';

const rows = [
  ...readFileSync('docs/settings.md', 'utf8')
    .split('## Commands')[0]
    .matchAll(/^\| `(\w+)` \|\s*`?([^|`]*?)`?\s*\|/gm),
];
const documented = Object.fromEntries(rows.map(([, name, fallback]) => [name, fallback]));

test('the table of settings names every setting and no other, and the admin’s form has each of its own', () => {
  expect(Object.keys(documented)).toEqual([...Object.keys(ENVIRONMENT.shape), ...Object.keys(SETTINGS.shape)]);
  expect(
    settingGroups()
      .flatMap(({ fields }) => fields)
      .map(({ name }) => name)
      .sort(),
  ).toEqual(Object.keys(SETTINGS.shape).sort());
});

test('its defaults are the code’s', () => {
  const withTrust = (config) => ({ ...config, THICKET_TRUST_PROXY: config.THICKET_TRUST_PROXY('127.0.0.1', 0) });
  expect(withTrust(parseConfig(documented))).toEqual(withTrust(parseConfig({})));
  for (const [name, value] of Object.entries(SETTINGS.parse({})))
    expect(documented[name], name).toBe(value === true ? 'on' : String(value ?? ''));
});

test.each([
  [{ PORT: '70000' }, 'PORT must be'],
  [{ THICKET_URL: 'https://example.com/forum?a=1' }, 'THICKET_URL may have only a path'],
  [{ THICKET_URL: 'https://example.com/a b' }, 'THICKET_URL may have only a path'],
  [{ THICKET_URL: 'https://ann@example.com/' }, 'THICKET_URL may have only a path'],
  [{ THICKET_WORKERS: '0' }, 'THICKET_WORKERS must be a whole number from 1'],
  [{ THICKET_URL: 'example.com' }, 'THICKET_URL must be'],
  [{ THICKET_TRUST_PROXY: 'everyone' }, 'THICKET_TRUST_PROXY must be'],
  [{ DATABASE_URL: 'mysql://host/db' }, 'DATABASE_URL must be'],
  [{ SMTP_URL: 'mail.example.com' }, 'SMTP_URL must be'],
  [{ THICKET_GITHUB_CLIENT_ID: 'id' }, 'must be set together'],
])('%j is refused by name', (environment, message) => {
  expect(() => parseConfig(environment)).toThrow(message);
});
