// Crawls a release's sample site as each kind of visitor, and notes where each form field and query parameter is.
import { formsIn, parsePage, readsParameter, serveSample, type Pages, type Site, type Visit } from './pages';
import type { Knowledge } from './sample-site';

/** These paths leave the site, stream for ever, or return files. */
const NOT_FOLLOWED = /^\/(login\/|api\/|images\/|_next\/|account\/download|admin\/backups\/download)/;
const MAX_VISITS_OF_A_KIND = 40;
/** A later release may rightly drop a form from one page, where it could only have been refused. */
const EXAMPLES_OF_A_FORM = 3;
const MAX_TRIES_OF_A_PARAMETER = 4;
/** The other visitors differ from these only on their account's pages and in a frame. */
const EVERYWHERE = ['admin', 'member', 'nobody', 'founder'];
const OWN_PAGES = /^\/(account|second-factor|embed$)/;

const routeOf = (path: string) =>
  path
    .split('?')[0]
    .replace(/\/\d+/g, '/[]')
    .replace(/^\/tags\/[^/]+/, '/tags/[]');
const queryOf = (path: string) => new URLSearchParams(path.split('?')[1]);

/**
 * URLs that a crawl cannot find: those from mail, scripts and actions, and second pages of lists that are too short to
 * have one.
 */
function unlinkedPaths({ links, embed, post, member, keptText, searches, undoable }: Knowledge) {
  const article = new URLSearchParams(embed.article);
  const comment = searches.日本語.commentId;
  const next = `next=%2Fposts%2F${post}%2Freply`;
  const threadOptions = ['sort=oldest', 'show=all', 'q=brambles', 'q=Admin&only=1', 'author=Sample+Ann', 'new=1'];
  const positions = [`after=${comment}`, `after=${searches.brambles.commentId}`, `at=${searches.brambles.commentId}`];
  const done = `done=ban&count=2&posts=1&along=3&entry=${undoable.at(-1).entryId}`;
  const lists = ['/', '/tags', '/tags/sample', '/saved', '/drafts', '/inbox', `/members/${member.id}`, '/sitemap.xml'];
  const adminLists = ['queue', 'comments', 'members', 'authors', 'log', 'tags', 'import'].map(
    (name) => `/admin/${name}`,
  );
  const confirming = ['/', '/about', '/account', '/account/profile', '/account/reading', '/account/factors'];
  const adminConfirming = ['settings', 'webhooks', 'invitations', 'import/move', `members/${member.id}`];
  const threads = [`/posts/${post}`, `/comments/${comment}`];
  const moved = new URLSearchParams({ url: 'https://blog.example.com/moved', key: embed.article.key });
  const unwritten = new URLSearchParams({ url: 'https://blog.example.com/new', key: 'new', title: 'New', lang: 'de' });
  return [
    ...['', '/open', '/reply'].flatMap((page) => [unwritten, moved].map((query) => `/embed${page}?${query}`)),
    ...['/', '/account', '/account/name', '/second-factor', '/admin', '/search?q=sample&author=Sample+Ann'],
    ...[`/reset?token=${links.reset}&${next}`, `/verify?token=${links.verify}`, `/signup?invite=${links.invitation}`],
    ...[`/sign-in-link/open?token=${links.signIn}&${next}`, `/unsubscribe?token=${links.unsubscribe}`],
    ...[
      `/account/name?${next}`,
      `/second-factor?${next}`,
      '/login?error=Configuration',
      '/account?error=Configuration',
    ],
    ...[...threads, `/fragments/replies/${comment}`].flatMap((path) =>
      [...threadOptions, ...positions].map((query) => `${path}?${query}`),
    ),
    ...[...threadOptions, ...positions, 'theme=dark', 'lang=de', 'done=held'].map(
      (more) => `/embed?${article}&${more}`,
    ),
    `/embed/sign-in?${next}`,
    `/embed/sign-in?back=${encodeURIComponent(embed.article.url)}`,
    `/embed/counts?${moved}`,
    `/embed/recent?site=${encodeURIComponent('https://blog.example.com')}&count=1`,
    ...[`/posts/${post}/reply`, `/comments/${comment}/reply`].map((path) => `${path}?kept=${keptText.token}`),
    `/embed/reply?${article}&kept=${keptText.token}`,
    ...[`/mentions?start=Sample+B`, `/mentions?post=${post}`, `/mentions?comment=${comment}`],
    ...[`/fragments/comments/${post}?ids=${comment}`, `/fragments/replies/${comment}?depth=30`],
    ...[
      `/comments/${comment}/mark?as=mute`,
      `/comments/${comment}/move?q=brambles`,
      `/posts/${post}/download?format=csv`,
    ],
    ...[...lists, ...adminLists, `/comments/${comment}/history`].map((path) => `${path}?page=2`),
    '/search?q=sample&page=2',
    ...[...confirming, ...threads, ...adminLists, `/comments/${comment}/moderate`].map((path) => `${path}?${done}`),
    ...adminConfirming.map((name) => `/admin/${name}?${done}`),
    ...['q=Ann', 'role=admin', 'banned=1'].map((query) => `/admin/members?${query}`),
    ...['q=brambles', 'status=spam', `post=${post}`, 'author=Sample+Ann'].map((query) => `/admin/comments?${query}`),
    ...['/admin/authors?q=Guest', '/admin/import?fault=storage'],
    `/admin/import/move?${new URLSearchParams({ from: 'https://blog.example.com', to: 'https://new.example.com' })}`,
  ];
}

/** Yields each page that a visitor can reach. A kind of page is a route with the names of its parameters. */
async function* crawl(site: Site, as: string, starts: string[]) {
  const isWanted = (path: string) => EVERYWHERE.includes(as) || OWN_PAGES.test(routeOf(path));
  const [queue, visits] = [new Set(starts.filter(isWanted)), new Map<string, number>()];
  function follow(link: string, from: string) {
    const url = new URL(link, `http://site.invalid${from}`);
    const path = url.pathname + url.search;
    if (url.host !== 'site.invalid' || NOT_FOLLOWED.test(path) || !isWanted(path) || queue.has(path)) return;
    const kind = `${routeOf(path)} ${[...url.searchParams.keys()]}`;
    const max = url.search || !['admin', 'member'].includes(as) ? 2 : MAX_VISITS_OF_A_KIND;
    if (visits.set(kind, (visits.get(kind) ?? 0) + 1).get(kind) <= max) queue.add(path);
  }
  for (const path of queue) {
    const { location, text } = await site.get({ as, path });
    // Only a page's links are followed, and not those in JSON.
    const page = parsePage(text.startsWith('<!DOCTYPE') ? text : '');
    if (location) follow(location, path);
    for (const link of page.querySelectorAll('a[href]')) follow(link.getAttribute('href'), path);
    yield { visit: { as, path }, page };
  }
}

export async function surveyPages(root: string, database: Buffer, known: Knowledge): Promise<Pages> {
  const site = await serveSample(root, database, known);
  const [pages, seen, tries]: [Pages, Set<string>, Map<string, number>] = [
    { forms: [], parameters: [] },
    new Set(),
    new Map(),
  ];

  async function note(visit: Visit, page: Document) {
    for (const { action, fields } of formsIn(page, site)) {
      const names = [action, ...fields.map((field) => `${action} ${field}`)];
      const isExample = pages.forms.filter((form) => form.action === action).length < EXAMPLES_OF_A_FORM;
      if (isExample || names.some((name) => !seen.has(name))) pages.forms.push({ action, ...visit, fields });
      for (const name of names) seen.add(name);
    }
    const route = routeOf(visit.path);
    for (const name of queryOf(visit.path).keys()) {
      const [key, tried] = [`${route}?${name}`, `${route}?${name} ${visit.as}`];
      if (seen.has(key) || tries.set(tried, (tries.get(tried) ?? 0) + 1).get(tried) > MAX_TRIES_OF_A_PARAMETER)
        continue;
      if (!(await readsParameter(site, { ...visit, name }))) continue;
      seen.add(key);
      pages.parameters.push({ route, name, ...visit });
    }
  }

  try {
    for (const as of ['admin', 'member', 'nobody', ...Object.keys(known.cookies).filter((name) => name !== 'admin')]) {
      for await (const { visit, page } of crawl(site, as, unlinkedPaths(known))) await note(visit, page);
    }
    for await (const { visit, page } of crawl(site, 'founder', ['/setup?token=SETUP_TOKEN'])) await note(visit, page);
  } finally {
    await site.stop();
  }
  const formless = [...site.actionNames.values()].filter((action) => !seen.has(action));
  if (formless.length > 0) throw new Error(`No page of the sample site has a form for: ${formless.join(', ')}.`);
  const ignored = new Set(Array.from(tries.keys(), (key) => key.split(' ')[0]).filter((key) => !seen.has(key)));
  console.error(`These parameters changed no page, and are not recorded: ${[...ignored].sort().join(' ')}`);
  return pages;
}
