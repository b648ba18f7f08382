// The real `thicket` command, as a process of its own.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { encode } from 'next-auth/jwt';
import { transaction } from '@/db/engine/connection';
import { SESSION_COOKIE, startSession } from '@/lib/auth/sessions';
import { ENVIRONMENT } from '@/lib/core/config/config';
import { siteSecret } from '@/lib/core/config/secret';
import { MINUTE } from '@/lib/core/runtime/time';

const BIN = fileURLToPath(new URL('../cli/bin.mjs', import.meta.url));

type Environment = Record<string, string | undefined>;

/** Settings of the person who runs the tests must not reach the sites that the tests start. */
function isolated(environment: Environment) {
  const inherited = Object.entries(process.env).filter(([name]) => !(name in ENVIRONMENT.shape));
  return { ...Object.fromEntries(inherited), ...environment } as NodeJS.ProcessEnv;
}

/** `bin` is the command of another copy of Thicket, to run instead of this one. A `timeout` of 0 is none. */
export function thicket(
  args: string[],
  environment: Environment,
  input?: string,
  { bin = BIN, timeout = 5 * MINUTE, launcher = [] as string[] } = {},
) {
  const [command = '', ...rest] = [...launcher, process.execPath, bin, ...args];
  return spawnSync(command, rest, {
    env: isolated(environment),
    input,
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
    timeout,
  });
}

export type Server = Awaited<ReturnType<typeof startServer>>;

/** `launcher` is a wrapper command, which runs the command given as its arguments. */
export async function startServer(environment: Environment, launcher: string[] = [], bin = BIN) {
  const [command = '', ...args] = [...launcher, process.execPath, bin, 'serve'];
  const child = spawn(command, args, {
    env: isolated({ PORT: '0', THICKET_BACKUPS_KEPT: '0', ...environment }),
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const output = { stdout: '', stderr: '' };
  const killOnExit = () => child.kill('SIGKILL');
  process.once('exit', killOnExit);
  const exited = once(child, 'close').finally(() => process.off('exit', killOnExit));
  const port = await new Promise<string>((resolve, reject) => {
    child.stderr.on('data', (text) => (output.stderr += text));
    child.stdout.on('data', (text) => {
      output.stdout += text;
      const found = /listening on \S+:(\d+)\)/.exec(output.stdout)?.[1];
      if (found) resolve(found);
    });
    void exited.then(() => reject(new Error(`The server did not start:\n${output.stderr}`)));
  });
  return {
    url: `http://127.0.0.1:${port}`,
    pid: child.pid ?? 0,
    output,
    /** Resolves to the exit code. */
    async stop(signal: NodeJS.Signals = 'SIGTERM'): Promise<number | null> {
      child.kill(signal);
      return (await exited)[0];
    },
  };
}

/** A session of the open site, as signing in would make it. */
export async function sessionCookie(member: { id: number }, { gaveSecondFactor = true } = {}) {
  const session = await transaction((tx) => startSession(tx, member.id, 'password', { gaveSecondFactor }));
  const value = await encode({ token: { session }, secret: await siteSecret(), salt: SESSION_COOKIE });
  return { name: SESSION_COOKIE, value, header: `${SESSION_COOKIE}=${value}` };
}
