// Compares the registry with the migrated database, and checks that each event does what the registry declares.
import { getTableColumns, sql, type Column } from 'drizzle-orm';
import { toCamelCase, toSnakeCase } from 'drizzle-orm/casing';
import { describe, expect, test } from 'vitest';
import { deleteAccount } from '@/lib/accounts/delete-account';
import { downloadOwnData } from '@/lib/accounts/own-data';
import { adoptGuest } from '@/lib/auth/adopt-guest';
import { addMember, ok, POSTGRES, withEmptySite } from '@/test/site';
import { reader, transaction } from './engine/connection';
import { splitColumns } from './policies';
import { deleteExpired, eraseComments, eraseMember, erasePostText } from './queries/moderation/erase';
import { clearSite } from './queries/transfer/whole-site';
import { REFERENCES, TABLES } from './tables';

withEmptySite();

/** Each engine manages its own search index and list of migrations. */
const ENGINE_TABLES = /^(sqlite_\w+|migrations|(posts|comments)_search(_(config|content|data|docsize|idx))?)$/;

const CATALOGUE = POSTGRES
  ? {
      columns: sql`select table_name, column_name from information_schema.columns where table_schema = current_schema()`,
      foreignKeys: sql`
        select conrelid::regclass::text, attname, confrelid::regclass::text from pg_constraint
        join pg_attribute on attrelid = conrelid and attnum = any(conkey) where contype = 'f'`,
    }
  : {
      columns: sql`select t.name, c.name from sqlite_schema t, pragma_table_info(t.name) c where t.type = 'table'`,
      foreignKeys: sql`select t.name, k."from", k."table" from sqlite_schema t, pragma_foreign_key_list(t.name) k`,
    };

async function storedColumns() {
  const rows = await reader().values<[table: string, column: string]>(CATALOGUE.columns);
  return rows.filter(([table]) => !ENGINE_TABLES.test(table));
}

const nameOf = ({ table, column }) => `${table}.${column}`;
const columnsOf = (table) => Object.entries<Column>(getTableColumns(table));

describe('the registry in db/tables.ts', () => {
  test('has an entry for every table in the database', async () => {
    const stored = new Set((await storedColumns()).map(([table]) => table));
    expect(TABLES.map(({ name }) => name).sort()).toEqual([...stored].sort());
  });

  test('has a policy for every foreign key', async () => {
    const keys = (await reader().values(CATALOGUE.foreignKeys)).map(
      ([table, column, to]) => `${table}.${column} → ${to}`,
    );
    const declared = REFERENCES.map((reference) => `${nameOf(reference)} → ${reference.to}`);
    expect(keys).toContain('comments.author_id → members');
    expect(keys.filter((key) => !declared.includes(key))).toEqual([]);
  });

  test('has a policy for every column of ids that has no foreign key', () => {
    const idColumns = TABLES.flatMap(({ name, table }) =>
      columnsOf(table)
        .filter(([column, { dataType }]) => /Ids?$/.test(column) && dataType !== 'string')
        .map(([column]) => `${name}.${toSnakeCase(column)}`),
    );
    expect(idColumns).toContain('webhook_outbox.subject_id');
    expect(idColumns.filter((column) => !REFERENCES.map(nameOf).includes(column))).toEqual([]);
  });

  test('either exports each column or leaves it out on purpose', async () => {
    const stored = await storedColumns();
    for (const { name, export: policy } of TABLES) {
      if ('omit' in policy) continue;
      const listed = [
        ...splitColumns(policy.key),
        ...splitColumns(policy.columns),
        ...Object.keys(policy.omitColumns ?? {}),
      ];
      const columns = stored.flatMap(([table, column]) => (table === name ? column : []));
      expect(listed.map(toSnakeCase).sort(), name).toEqual(columns.sort());
    }
  });

  test('exports a table after those that its foreign keys refer to', async () => {
    const order = TABLES.flatMap(({ name, export: policy }) => ('omit' in policy ? [] : name));
    for (const [table, , to] of await reader().values<string[]>(CATALOGUE.foreignKeys)) {
      if (order.includes(table)) expect(order.slice(0, order.indexOf(table) + 1), table).toContain(to);
    }
  });

  test('gives a reason for all that stays after erasing, or is left out of an export', () => {
    const reasons = [
      ...REFERENCES.flatMap(({ onErase, ...at }) =>
        onErase !== 'delete' && 'keep' in onErase ? [[nameOf(at), onErase.keep]] : [],
      ),
      ...TABLES.flatMap(({ name, export: policy }) =>
        'omit' in policy ? [[name, policy.omit]] : Object.entries(policy.omitColumns ?? {}),
      ),
    ];
    expect(reasons.filter(([, reason]) => !/\w+ \w+ .*\.$/.test(reason))).toEqual([]);
  });

  test('says of every table with `expiresAt` whether its rows expire', () => {
    for (const { name, table, expires } of TABLES) expect(expires !== undefined, name).toBe('expiresAt' in table);
  });
});

describe('with rows in every table', () => {
  /** The ids of the member, post and comment that an event concerns, and of those that it must not touch. */
  const [SUBJECT, BYSTANDER] = [101, 102];
  const JSON_SAMPLES = { referents: null, details: {}, events: [], postIds: [], commentIds: [] };
  const VISIBLE = { posts: { status: 'published' }, comments: { status: 'visible', parentId: null } };

  /** Adds a row whose references point to the id `target`. Its other required columns get values made from `number`. */
  async function addRow(tableName: string, number: number, target: number, overrides = {}) {
    const { table } = TABLES.find(({ name }) => name === tableName);
    const row = {};
    for (const [key, { notNull, hasDefault, dataType, enumValues }] of columnsOf(table)) {
      const isReference = REFERENCES.map(nameOf).includes(`${tableName}.${toSnakeCase(key)}`);
      if (key in JSON_SAMPLES) row[key] = JSON_SAMPLES[key];
      else if (isReference) row[key] = target;
      else if (key !== 'id' && (!notNull || hasDefault)) continue;
      else if (dataType === 'string') row[key] = enumValues?.[number % enumValues.length] ?? `sample ${number}`;
      else row[key] = dataType === 'number' ? number : Buffer.from('sample');
    }
    const values = { ...row, ...VISIBLE[tableName], ...overrides };
    await transaction((tx) => tx.insert(table).values(values).onConflictDoNothing());
  }

  /** `overrides` are for the subject's rows, by table. */
  async function fillSite(overrides = {}) {
    await addMember('Admin', 'admin');
    for (const { name } of TABLES.filter(({ name }) => name !== 'settings')) {
      await addRow(name, SUBJECT, SUBJECT, overrides[name]);
      await addRow(name, BYSTANDER, BYSTANDER);
    }
  }

  const referencesTo = (to: string) => REFERENCES.filter((reference) => reference.to === to);

  /** The columns in which some row refers to this member, post or comment. */
  async function columnsReferringTo(to: string, id: number) {
    const found = [];
    for (const { table, column } of referencesTo(to)) {
      const rows = await reader().values(sql.raw(`select 1 from ${table} where ${column} = ${id}`));
      if (rows.length > 0) found.push(nameOf({ table, column }));
    }
    return found;
  }

  const subject = (more = {}) => ({
    id: SUBJECT,
    role: 'member',
    kind: 'member',
    signedInAt: Date.now(),
    createdAt: 1,
    ...more,
  });

  test.each([
    ['members', async () => ok(await deleteAccount(subject(), '', ''))],
    ['posts', () => transaction((tx) => erasePostText(tx, SUBJECT))],
    ['comments', () => transaction((tx) => eraseComments(tx, [SUBJECT]))],
  ])('after one of the %s is erased, only the rows that the registry keeps refer to it', async (to, erase) => {
    await fillSite({ guest_ips: { bannedUntil: 1 } });
    // Each of these rows refers to the subject in one column only, so that no other column's policy deletes it.
    for (const [index, { table, column }] of referencesTo(to).entries()) {
      await addRow(table, 200 + index, BYSTANDER, { [toCamelCase(column)]: SUBJECT });
    }
    // Someone else's text shows the subject's image.
    await addRow('image_uses', 0, BYSTANDER, { imageId: SUBJECT });
    const untouched = await columnsReferringTo(to, BYSTANDER);
    expect(await columnsReferringTo(to, SUBJECT)).toEqual(referencesTo(to).map(nameOf));

    await erase();
    const kept = referencesTo(to).filter(({ onErase }) => onErase !== 'delete' && 'keep' in onErase);
    expect(await columnsReferringTo(to, SUBJECT)).toEqual(kept.map(nameOf));
    expect(await columnsReferringTo(to, BYSTANDER)).toEqual(untouched);
  });

  test('an erased member keeps no IP that is not banned, and nothing personal in their row', async () => {
    const optional = columnsOf(TABLES.find(({ name }) => name === 'members').table).filter(
      ([key, column]) => !column.notNull && key !== 'deletedAt',
    );
    await fillSite({
      members: Object.fromEntries(optional.map(([key, { dataType }]) => [key, dataType === 'number' ? 1 : 'personal'])),
    });
    await transaction((tx) => eraseMember(tx, SUBJECT));
    expect(await columnsReferringTo('members', SUBJECT)).not.toContain('guest_ips.member_id');
    const [row] = await reader().rows(sql`select * from members where id = ${SUBJECT}`);
    const left = optional.map(([key]) => key).filter((key) => row[toSnakeCase(key)] !== null);
    expect([row.name, left]).toEqual(['[deleted]', ['bannedUntil']]);
  });

  test('a guest who signs up takes over the rows that the registry moves', async () => {
    const bannedUntil = Date.now() + 60_000;
    await fillSite({
      members: { kind: 'guest', bannedUntil },
      guest_ips: { bannedUntil },
      muted_members: { memberId: 1 },
    });
    const member = await addMember('Ann');
    // This row must not move, or Ann would have muted herself.
    await addRow('muted_members', 0, SUBJECT, { memberId: member.id });
    ok(await adoptGuest(subject({ kind: 'guest' }), { ...member, signedUpHere: true }));
    const moved = referencesTo('members').filter(({ onSignUp }) => onSignUp !== 'none');
    expect(await columnsReferringTo('members', member.id)).toEqual(moved.map(nameOf));
  });

  test("a member's download has the lists that the registry declares, with only their rows", async () => {
    await fillSite();
    let text = '';
    for await (const chunk of ok(await downloadOwnData(subject()))) text += chunk;
    const data = JSON.parse(text);
    for (const { download } of referencesTo('members'))
      if (download.as) expect(data[download.as], download.as).toHaveLength(1);
    expect(data).toMatchObject({ savedCommentIds: [SUBJECT], votes: [{ commentId: SUBJECT, value: SUBJECT }] });
  });

  test('the clean-up deletes the expired rows of the tables that expire', async () => {
    await fillSite();
    await transaction((tx) => deleteExpired(tx, SUBJECT));
    for (const { name } of TABLES.filter(({ expires }) => expires)) {
      expect(await reader().values(sql.raw(`select expires_at from ${name}`)), name).toEqual([[BYSTANDER]]);
    }
  });

  test('no row stands in the way of restoring an export', async () => {
    await fillSite();
    await transaction(clearSite);
    expect(await columnsReferringTo('members', SUBJECT)).toEqual([]);
  });
});
