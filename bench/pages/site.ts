// Sets up a site through its commands and forms only, as an operator and a member would.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Summary } from '@/lib/transfer/import-summary';
import { loadForm } from '@/test/forms';
import { startServer, thicket, type Server } from '@/test/server';

/** The variables that say where a site keeps its data. */
export interface SiteStorage {
  THICKET_DATA_DIR: string;
  DATABASE_URL?: string;
}

export interface Site {
  server: Server;
  /** The session cookie of an ordinary member. */
  cookie: string;
  adminCookie: string;
  /** Creates another member, and signs them in. */
  addMember: () => Promise<{ email: string; cookie: string }>;
  /** Loads a comment's reply form. Each call of the result posts a reply, and resolves to its text. */
  replier: (commentId: number) => Promise<() => Promise<string>>;
}

export interface SiteOptions {
  /** Fields of the admin's settings form. */
  settings?: Record<string, string>;
  workers?: number;
}

export const PASSWORD = 'for the benchmark';

function run(args: string[], storage: SiteStorage, input?: string): string {
  const { status, stdout, stderr } = thicket(args, { ...storage }, input, { timeout: 0 });
  if (status !== 0) throw new Error(`thicket ${args.join(' ')} failed: ${stderr}`);
  return stdout;
}

export function importInto(storage: SiteStorage, file: string): Summary {
  return JSON.parse(run(['import', file, '--json'], storage));
}

/** Imports a generated file, unless an earlier run left it imported in this folder. */
export async function importOnce(storage: SiteStorage, write: (file: string) => Promise<void>): Promise<Summary> {
  const [file, record] = [
    join(storage.THICKET_DATA_DIR, 'generated.jsonl'),
    join(storage.THICKET_DATA_DIR, 'imported.json'),
  ];
  if (!existsSync(record)) {
    console.error(`Generating and importing comments in ${storage.THICKET_DATA_DIR}…`);
    mkdirSync(storage.THICKET_DATA_DIR, { recursive: true });
    await write(file);
    writeFileSync(record, JSON.stringify(importInto(storage, file)));
  }
  return JSON.parse(readFileSync(record, 'utf8'));
}

export async function commentCountOf({ server }: Site, path: string): Promise<number> {
  const { commentCount } = await (await fetch(`${server.url}/api/v1${path}`)).json();
  if (!commentCount) throw new Error(`${path} has no comments.`);
  return commentCount;
}

export async function startSite(storage: SiteStorage, { settings, workers = 1 }: SiteOptions = {}): Promise<Site> {
  const server = await startServer({ ...storage, THICKET_LOG_LEVEL: 'warn', THICKET_WORKERS: String(workers) });
  const signIn = async (role: string): Promise<{ email: string; cookie: string }> => {
    const name = `${role}-${Date.now()}`;
    const email = `${name}@example.com`;
    run(['user', 'create', '--email', email, '--name', name, '--role', role], storage, PASSWORD);
    const send = await loadForm(`${server.url}/login`, 'email');
    const { headers } = await send({ email, password: PASSWORD });
    const cookies = headers.getSetCookie().map((cookie) => cookie.split(';')[0]);
    return { email, cookie: cookies.join('; ') };
  };
  const { cookie: adminCookie } = await signIn('admin');
  const saveSettings = await loadForm(`${server.url}/admin/settings`, 'siteName', adminCookie);
  await saveSettings({ commentsPerMinute: '100000', ...settings });

  const { cookie } = await signIn('member');
  return {
    server,
    cookie,
    adminCookie,
    addMember: () => signIn('member'),
    async replier(commentId) {
      const send = await loadForm(`${server.url}/comments/${commentId}/reply`, 'body', cookie);
      return async () => {
        const body = `Reply ${crypto.randomUUID().slice(0, 8)}`;
        if ((await send({ body })).status !== 303) throw new Error('A reply was refused.');
        return body;
      };
    },
  };
}
