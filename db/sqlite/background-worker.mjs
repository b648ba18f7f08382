// The entry point of the worker thread in background.ts. It is plain JavaScript, because it is loaded without a build.
import Database from 'better-sqlite3';

/**
 * Each statement gets a new connection. One that stayed open would keep the writer from recovering after the disk was
 * read-only. An error is returned, because throwing it across threads would lose its code.
 * @param {{ file: string, sql: string, params: unknown[] }} statement
 * @returns {{ rows: unknown[] } | { error: { message: string, code: string } }}
 */
export default function read({ file, sql, params }) {
  let client;
  try {
    client = new Database(file, { readonly: true });
    const statement = client.prepare(sql);
    if (statement.reader) return { rows: statement.all(params) };
    statement.run(params);
    return { rows: [] };
  } catch (error) {
    if (!(error instanceof Database.SqliteError)) throw error;
    return { error: { message: error.message, code: error.code } };
  } finally {
    client?.close();
  }
}
