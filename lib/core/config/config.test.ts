import { expect, test } from 'vitest';
import { parseConfig } from './config';

const BREAKING = ['se/cret', '123/secret', 'se#cret', '123#secret', 'se?cret', 'se?cr=et', 'se@cr/et', 'secret%ab'];

test.each([
  ...[...BREAKING, 'secret%', 'se%zzcret'].map((password) => ['SMTP_URL', `smtp://ann:${password}@mail.example:587`]),
  ['SMTP_URL', 'smtps://ann@example.com:se/cret@mail.example'],
  ...BREAKING.map((password) => ['DATABASE_URL', `postgres://ann:${password}@db/thicket?sslmode=require`]),
])('%s=%s is refused with the advice to percent-encode, and without the password', (name, url) => {
  expect(() => parseConfig({ [name]: url })).toThrow(new RegExp(`^${name} .*percent-encode`));
  expect(() => parseConfig({ [name]: url })).not.toThrow(/cr\W?et/);
});

test.each([
  ['SMTP_URL', 'smtps://ann%40example.com:a%2Fb%23c%25@mail.example'],
  ['SMTP_URL', 'smtp://ann@example.com:p@ss:word@mail.example:587/?name=a@b'],
  ['DATABASE_URL', 'postgres://ann:a%2Fb@[::1]:5432/thicket?application_name=a@b'],
  ['DATABASE_URL', 'postgres://db:5432/thicket?user=ann@corp'],
  ['DATABASE_URL', 'postgres://ann:secret@/thicket?host=/run/postgresql&application_name=a@b'],
  ['DATABASE_URL', 'postgres://ann:secret@db/forum@home'],
  // pg treats a % that starts no valid escape as a literal %.
  ['DATABASE_URL', 'postgres://ann:100%sure@db/thicket'],
])('%s=%s is taken as it is', (name, url) => {
  expect(parseConfig({ [name]: url })[name]).toBe(url);
});
