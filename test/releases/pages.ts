// Serves a release's sample site from any checkout, and reads the names in its forms and URLs from the outside.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { JSDOM } from 'jsdom';
import { mailServer } from '../mail-server';
import { startServer } from '../server';
import type { Knowledge } from './sample-site';
import { storedRows } from './stored-rows';
import { actionNamesIn } from './surface';

/** `as` names one of the sample site's cookies, or is `nobody`, or `founder` for the first visitor of an empty site. */
export interface Visit {
  as: string;
  path: string;
}

/** What `pages.json` holds. */
export interface Pages {
  /** A form's `action` is the name of a server action, or a route. A field is a name, or `name=value` for a choice. */
  forms: (Visit & { action: string; fields: string[] })[];
  parameters: (Visit & { route: string; name: string })[];
}

export type Site = Awaited<ReturnType<typeof serveSample>>;

/** A stopped clock keeps sessions and links valid, and makes a page the same each time. */
function stoppedClock(now: number) {
  const script = `import { mock } from 'node:test'; mock.timers.enable({ apis: ['Date'], now: ${now} });`;
  return `--import=data:text/javascript,${encodeURIComponent(script)}`;
}

/** `database` is the sample site's SQLite file. */
export async function serveSample(root: string, database: Buffer, known: Knowledge) {
  const [folder, mail] = [mkdtempSync(join(tmpdir(), 'thicket-pages-')), await mailServer()];
  writeFileSync(join(folder, 'thicket.db'), database);
  // An upload's page has its form only while the file is there.
  mkdirSync(join(folder, 'uploads'));
  for (const { state } of (await storedRows({ THICKET_DATA_DIR: folder })).import_jobs) {
    writeFileSync(join(folder, 'uploads', JSON.parse(state as string).upload), '');
  }
  await mail.start();
  const environment = {
    NODE_OPTIONS: stoppedClock(known.usedAt),
    SMTP_URL: mail.url,
    THICKET_MAIL_FROM: 'sample@example.com',
    // Pages name the provider, and no visit signs in with it.
    THICKET_OIDC_ISSUER: known.identity.issuer,
    THICKET_OIDC_CLIENT_ID: 'thicket',
  };
  const start = (THICKET_DATA_DIR: string) =>
    startServer({ ...environment, THICKET_DATA_DIR }, [], join(root, 'cli/bin.mjs'));
  const [sample, empty] = await Promise.all([start(folder), start(join(folder, 'empty'))]);
  const setupToken = /\/setup\?token=(\S+)/.exec(empty.output.stdout)[1];
  const cookies = { ...known.cookies, member: known.member.cookie };

  return {
    actionNames: actionNamesIn(root),
    async get({ as, path }: Visit) {
      // Passkeys need a host name.
      const url = (as === 'founder' ? empty : sample).url.replace('127.0.0.1', 'localhost');
      const headers = { cookie: cookies[as] ?? '' };
      const response = await fetch(url + path.replace('SETUP_TOKEN', setupToken), { headers, redirect: 'manual' });
      return { status: response.status, location: response.headers.get('location'), text: await response.text() };
    },
    async stop() {
      await Promise.all([sample.stop(), empty.stop()]);
      await mail.stop();
      rmSync(folder, { recursive: true });
    },
  };
}

const parser = new new JSDOM().window.DOMParser();

/** jsdom is slow to read styles. */
export function parsePage(html: string): Document {
  return parser.parseFromString(html.replace(/<style[^]*?<\/style>/g, ''), 'text/html');
}

/** The forms that are posted. A field that belongs to a form by its `form` attribute counts. */
export function formsIn(page: Document, { actionNames }: Site) {
  return Array.from(page.querySelectorAll<HTMLFormElement>('form[method=post i]'), (form) => {
    const id = /\b[\da-f]{42}\b/.exec(form.innerHTML.replaceAll('_', ' '))?.[0];
    const fields = Array.from(form.elements as ArrayLike<HTMLInputElement>).flatMap((field) => {
      const { name, type } = field;
      if (!name || name.startsWith('$ACTION')) return [];
      const options = type === 'select-one' ? Array.from(field.querySelectorAll('option')) : [];
      const choices = ['submit', 'radio', 'checkbox'].includes(type) ? [field] : options;
      const words = choices.map(({ value }) => value).filter((value) => /^[a-z][a-z.-]*$/i.test(value));
      return [name.replace(/\d+/g, 'N'), ...words.map((word) => `${name}=${word}`)];
    });
    return { action: actionNames.get(id) ?? `POST ${form.getAttribute('action')}`, fields: [...new Set(fields)] };
  });
}

const PREFIX = 'zzunknown';

/** Whether the answer changes when the parameter is sent under another name. Repeating it in a link is no change. */
export async function readsParameter(site: Site, { as, path, name }: Visit & { name: string }) {
  async function answerTo(path: string) {
    const answer = JSON.stringify(await site.get({ as, path }));
    // React numbers a page's forms as it renders them, and cached ones are not rendered.
    return answer
      .replaceAll(PREFIX, '')
      .replace(/(\$ACTION_\D*)\d+/g, '$1')
      .replace(/(?<![\w-])([\w-]{43}|[\da-f-]{36})(?![\w-])/g, 'random');
  }
  const renamed = path.replace(new RegExp(`(?<=[?&])${name}=`, 'g'), `${PREFIX}${name}=`);
  // The first visit to a thread changes what the next ones show, so an unsteady answer gets a second try.
  for (let tries = 0; tries < 2; tries++) {
    const [given, without, again] = [await answerTo(path), await answerTo(renamed), await answerTo(path)];
    if (given === again) return given !== without;
  }
  return false;
}
