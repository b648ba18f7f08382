// Reads the database of Isso, which has no export. The file is untrusted, so nothing in it is run or changed.
import Database from 'better-sqlite3';

/** No email address, IP address or secret is selected. */
const COLUMNS = {
  comments: ['id', 'parent', 'tid', 'author', 'text', 'mode', 'created', 'modified', 'likes', 'dislikes'],
  threads: ['uri', 'title'],
} as const;

type IssoRow = Record<(typeof COLUMNS)['comments' | 'threads'][number], string | null>;

export class IssoFile {
  private readonly client: Database.Database;

  constructor(path: string) {
    this.client = new Database(path, { readonly: true, fileMustExist: true });
  }

  /** Views and virtual tables are left out, because they could run anything. */
  tables(): string[] {
    this.client.pragma('trusted_schema = off');
    const query = "select name from pragma_table_list where schema = 'main' and type = 'table'";
    return this.client.prepare<[], string>(query).pluck().all();
  }

  /** The columns that Isso has and this file lacks. A computed column counts as missing. */
  missingColumns(): string[] {
    const columnsOf = this.client.prepare<[string], string>('select name from pragma_table_info(?)').pluck();
    const tables = this.tables();
    return Object.entries(COLUMNS).flatMap(([table, wanted]) => {
      const present = tables.includes(table) ? columnsOf.all(table) : [];
      return wanted.filter((name) => !present.includes(name)).map((name) => `${table}.${name}`);
    });
  }

  /** The first fault that SQLite finds, if any. */
  fault(): string | undefined {
    const answer = String(this.client.pragma('quick_check(1)', { simple: true }));
    return answer === 'ok' ? undefined : answer;
  }

  size(): number {
    return this.client.prepare('select count(*) from comments').pluck().get() as number;
  }

  comments(): Iterable<IssoRow> {
    const columns = Object.entries(COLUMNS).flatMap(([table, names]) =>
      names.map((name) => `cast(${table}.${name} as text) as ${name}`),
    );
    const query = `select ${columns.join()} from comments left join threads on threads.id = tid order by comments.rowid`;
    return this.client.prepare<[], IssoRow>(query).iterate();
  }

  close(): void {
    this.client.close();
  }
}

export function isSqliteError(error: unknown): error is Error {
  return error instanceof Database.SqliteError;
}
