// Each worker has one database. Production servers run on it, and the tests also write to it directly to seed data.
import { test as base, expect, type BrowserContext, type Page } from '@playwright/test';
import type { Role, Viewer } from '@/lib/access/viewer';
import { SETTINGS } from '@/lib/core/settings/settings';
import { cheapPasswordHash } from '@/test/passwords';
import { setSettings } from '@/test/seed';
import { sessionCookie, startServer, type Server } from '@/test/server';
import { addMember, discardSite, openEmptySite, siteEnvironment } from '@/test/site';
import { startFullSite, type FullSite } from './full-site';

export { expect };

export const PASSWORD = 'a long password';

let members = 0;
let names = 0;

export const uniqueName = (stem: string) => `${stem}${process.pid}x${++names}`;

/** A member with a name that no other test has. */
export function newMember(role: Role = 'member', columns = {}) {
  return addMember(`${role}${++members}`, role, columns);
}

export async function memberWithPassword(role: Role = 'member') {
  const name = uniqueName(role);
  const member = await addMember(name, role, { passwordHash: cheapPasswordHash(PASSWORD) });
  return { ...member, email: `${name}@example.com` };
}

export async function signInAs(context: BrowserContext, member: Viewer) {
  const { name, value } = await sessionCookie(member);
  await context.addCookies([{ name, value, domain: '127.0.0.1', path: '/', httpOnly: true, sameSite: 'Lax' }]);
}

interface Fixtures {
  /** Makes a member and signs `page` in as them. */
  become: (role?: Role) => Promise<Viewer>;
  /** A page in another browser, signed in as the member if one is given. */
  another: (member?: Viewer) => Promise<Page>;
  /** Loads a URL, and waits until its script has started, if scripts are on. */
  open: (path: string, page?: Page) => Promise<void>;
}

interface WorkerFixtures {
  /** The server at `baseURL`. It has no mail server and no sign-in provider. */
  server: Server;
  /** A second server on the same database, which has both. It starts when a test first asks for it. */
  site: FullSite;
}

export const test = base.extend<Fixtures, WorkerFixtures>({
  server: [
    async ({}, use) => {
      await openEmptySite();
      // Either server may be the one that delivers a webhook.
      const server = await startServer({ ...siteEnvironment(), TZ: 'Asia/Singapore', THICKET_PRIVATE_WEBHOOKS: 'on' });
      await use(server);
      await server.stop();
      await discardSite();
    },
    { scope: 'worker' },
  ],

  site: [
    async ({ server }, use) => {
      // That fixture opens the database.
      void server;
      const site = await startFullSite();
      await use(site);
      await site.stop();
    },
    { scope: 'worker' },
  ],

  baseURL: async ({ server }, use) => {
    await setSettings(SETTINGS.parse({ signUpsPerHour: 1000 }));
    await use(server.url);
  },

  page: async ({ page }, use) => {
    const errors: string[] = [];
    page.on('pageerror', ({ message }) => errors.push(message));
    page.on('console', (message) => /Content Security Policy/.test(message.text()) && errors.push(message.text()));
    await use(page);
    expect(errors).toEqual([]);
  },

  become: ({ context }, use) =>
    use(async (role) => {
      const member = await newMember(role);
      await signInAs(context, member);
      return member;
    }),

  another: async ({ browser, baseURL, javaScriptEnabled }, use) => {
    const contexts: BrowserContext[] = [];
    await use(async (member) => {
      const context = await browser.newContext({ baseURL, javaScriptEnabled });
      contexts.push(context);
      if (member) await signInAs(context, member);
      return context.newPage();
    });
    for (const context of contexts) await context.close();
  },

  open: ({ page: own, javaScriptEnabled }, use) =>
    use(async (path, page = own) => {
      await page.goto(path);
      if (javaScriptEnabled) await ready(page);
    }),
});

export async function ready(page: Page) {
  await page.locator('html[data-ready]').waitFor({ state: 'attached' });
}

/** The editor's code is fetched when a text field first gets the focus. */
export async function editorReady(page: Page) {
  await page.locator('html[data-editor-ready]').waitFor({ state: 'attached' });
}

/** The parts of a comment that are its own, and not its replies'. */
export function commentOn(page: Page, id: number) {
  const footer = page.locator(`#c${id} > details > footer`);
  return {
    element: page.locator(`#c${id}`),
    header: page.locator(`#c${id} > header`),
    text: page.locator(`#c${id} > details > .b`),
    toggle: page.locator(`#c${id} > details > summary`),
    link: (name: string) => footer.getByRole('link', { name, exact: true }),
    footer,
    /** Presses a link or a button in its menu. */
    async choose(name: string) {
      await footer.getByRole('button', { name: 'More actions' }).click();
      await footer.locator('[popover]').getByText(name, { exact: true }).click();
    },
    vote: (way: 'up' | 'down') => footer.getByRole('button', { name: `Vote ${way}` }),
  };
}

export async function chooseOnPost(page: Page, name: string) {
  await page.getByRole('button', { name: 'More actions on the post' }).click();
  await page.getByRole('link', { name, exact: true }).click();
}

export function alertOn(page: Page) {
  return page.getByRole('main').getByRole('alert');
}

export function press(page: Page, name: string) {
  return page.getByRole('main').getByRole('button', { name, exact: true }).click();
}

/** The id in the URL's fragment, where a new comment lands. `previous` is the one that the URL may still name. */
export async function landedId(page: Page, previous?: number) {
  await page.waitForURL(({ hash }) => /^#c\d+$/.test(hash) && hash !== `#c${previous}`);
  return Number(page.url().split('#c')[1]);
}
