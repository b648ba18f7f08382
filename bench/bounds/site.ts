// Runs a real server and watches its event loop. The benchmark's own process has the same database open.
import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { SMTPServer } from 'smtp-server';
import { createMember } from '@/lib/auth/create-member';
import type { Viewer } from '@/lib/access/viewer';
import { unwrap } from '@/lib/core/use-case';
import { loadForm } from '@/test/forms';
import { sessionCookie, startServer, type Server } from '@/test/server';
import { fetchPage } from '../pages/fetch-page';
import type { SiteStorage } from '../pages/site';

export const PASSWORD = 'for the benchmark';

/**
 * This is preloaded into the server. On SIGUSR2 it prints the longest wait of a 1 ms timer since the last signal. That
 * includes garbage collection, and any time for which the system ran other programs.
 */
const PROBE = `
  import { isMainThread } from 'node:worker_threads';
  let last = performance.now(), longest = 0;
  function tick() {
    longest = Math.max(longest, performance.now() - last);
    last = performance.now();
  }
  if (isMainThread) {
    setInterval(tick, 1).unref();
    process.on('SIGUSR2', () => {
      tick();
      console.log('Longest block: ' + longest);
      longest = 0;
    });
  }`;

export type Member = Viewer & { cookie: string };
/** Sends one request, reads and checks its answer, and resolves to the milliseconds until the last byte. */
export type TimedRequest = () => Promise<number>;

let members = 0;

export async function newMember(): Promise<Member> {
  const name = `member${++members}`;
  const member = unwrap(await createMember({ email: `${name}@example.com`, name, password: PASSWORD }, 'member'));
  return { ...member, cookie: (await sessionCookie(member)).header };
}

export class WatchedSite {
  private server: Server | undefined;
  private readonly mail = new SMTPServer({
    authOptional: true,
    disableReverseLookup: true,
    disabledCommands: ['STARTTLS'],
    closeTimeout: 1,
  }).on('error', () => undefined);

  /** `reader` makes the requests, unless a case names another member. */
  constructor(
    private readonly storage: SiteStorage,
    readonly reader: Member,
  ) {}

  /** Starts the server, after killing one that a case has left stuck. */
  async start(): Promise<void> {
    await this.server?.stop('SIGKILL');
    if (!this.mail.server.listening) await once(this.mail.listen(0, '127.0.0.1'), 'listening');
    this.server = await startServer({
      ...this.storage,
      THICKET_LOG_LEVEL: 'warn',
      SMTP_URL: `smtp://127.0.0.1:${(this.mail.server.address() as AddressInfo).port}`,
      NODE_OPTIONS: `--import=data:text/javascript,${encodeURIComponent(PROBE)}`,
    });
  }

  async stop(): Promise<void> {
    await this.server?.stop('SIGKILL');
    this.mail.close();
  }

  /** Returns the longest block of the event loop since the last call, in milliseconds. */
  async longestBlock(): Promise<number> {
    const { output, pid } = this.server as Server;
    output.stdout = '';
    process.kill(pid, 'SIGUSR2');
    for (let waited = 0; waited < 60_000; waited += 2) {
      await sleep(2);
      const found = /Longest block: (\S+)\n/.exec(output.stdout);
      if (found) return Number(found[1]);
    }
    throw new Error('The server has stopped answering.');
  }

  url(path: string): string {
    return `${this.server?.url}${path}`;
  }

  /** The answer must contain `words`. */
  get(path: string, words: string, { cookie } = this.reader): TimedRequest {
    return async () => {
      const { ms, html } = await fetchPage(this.url(path), cookie);
      if (!html.includes(words)) throw new Error(`The answer lacks “${words}”.`);
      return ms;
    };
  }

  /** Sends the page's form that has the first of these fields, without JavaScript. The answer must have one of `statuses`. */
  async post(
    path: string,
    fields: () => Record<string, string | Blob>,
    statuses: number[],
    { cookie } = this.reader,
  ): Promise<TimedRequest> {
    const send = await loadForm(this.url(path), Object.keys(fields())[0] ?? '', cookie);
    return async () => {
      const [values, started] = [fields(), performance.now()];
      const response = await send(values);
      await response.arrayBuffer();
      if (!statuses.includes(response.status)) throw new Error(`The answer has status ${response.status}.`);
      return performance.now() - started;
    };
  }
}
