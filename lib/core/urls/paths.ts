// Every path of the site. Links are built and requests are matched here, so no other file spells out a path. Each is a
// function, because the base path is known only at run time.
import { basePath } from './base-path';
import { parseId, withQuery, type Parameters } from './url';

interface Path {
  /** Such as `/posts/:param/edit`, without the base path. */
  pattern: string;
  /** Whether a URL's path is this one. Its query and fragment do not count. */
  matches(url: string): boolean;
}

interface FixedPath extends Path {
  (query?: Parameters): string;
}

interface PathWithParam extends Path {
  (param: number | string, query?: Parameters): string;
  /** The parameter in a URL with this path, still percent-encoded. */
  paramIn(url: string): string | undefined;
  /** The parameter as a number, if it is a valid id. */
  idIn(url: string): number | undefined;
}

/** Matches a path and everything below it. */
interface Section extends Path {
  (rest?: string): string;
}

export function pathOf(url: string): string {
  const end = url.search(/[?#]/);
  return end < 0 ? url : url.slice(0, end);
}

/** The query of a request's URL, which has no fragment. */
export function searchParamsOf(url: string): URLSearchParams {
  return new URLSearchParams(url.slice(pathOf(url).length));
}

function fixed(pattern: string): FixedPath {
  const build = (query?: Parameters): string => (query ? withQuery(basePath() + pattern, query) : basePath() + pattern);
  return Object.assign(build, { pattern, matches: (url: string) => pathOf(url) === build() });
}

function withParam(pattern: string): PathWithParam {
  const [before = '', after = ''] = pattern.split(':param');
  function build(param: number | string, query?: Parameters): string {
    const path = basePath() + before + encodeURIComponent(param) + after;
    return query ? withQuery(path, query) : path;
  }
  function paramIn(url: string): string | undefined {
    const start = basePath() + before;
    if (!url.startsWith(start)) return undefined;
    const rest = pathOf(url).slice(start.length);
    const param = rest.endsWith(after) ? rest.slice(0, rest.length - after.length) : '';
    return param && !param.includes('/') ? param : undefined;
  }
  const idIn = (url: string): number | undefined => parseId(paramIn(url));
  return Object.assign(build, { pattern, paramIn, idIn, matches: (url: string) => paramIn(url) !== undefined });
}

function section(root: string): Section {
  const matches = (url: string): boolean => url.startsWith(`${basePath()}${root}/`);
  return Object.assign((rest = '') => basePath() + root + rest, { pattern: `${root}/*`, matches });
}

export const paths = {
  home: fixed('/'),
  feed: fixed('/feed'),
  search: fixed('/search'),
  about: fixed('/about'),
  tags: fixed('/tags'),
  tag: withParam('/tags/:param'),
  tagFeed: withParam('/tags/:param/feed'),
  saved: fixed('/saved'),
  drafts: fixed('/drafts'),
  inbox: fixed('/inbox'),
  member: withParam('/members/:param'),
  memberFeed: withParam('/members/:param/feed'),

  formatting: fixed('/formatting'),
  mentions: fixed('/mentions'),
  imageUpload: fixed('/images'),
  image: withParam('/images/:param'),

  newPost: fixed('/posts/new'),
  post: withParam('/posts/:param'),
  postFeed: withParam('/posts/:param/feed'),
  postStream: withParam('/posts/:param/live'),
  replyToPost: withParam('/posts/:param/reply'),
  editPost: withParam('/posts/:param/edit'),
  deletePost: withParam('/posts/:param/delete'),
  flagPost: withParam('/posts/:param/flag'),
  pinPost: withParam('/posts/:param/pin'),
  tagPost: withParam('/posts/:param/tags'),
  lockPost: withParam('/posts/:param/lock'),
  moderatePost: withParam('/posts/:param/moderate'),
  downloadThread: withParam('/posts/:param/download'),
  updateThread: withParam('/posts/:param/update'),

  comment: withParam('/comments/:param'),
  commentHistory: withParam('/comments/:param/history'),
  replyToComment: withParam('/comments/:param/reply'),
  editComment: withParam('/comments/:param/edit'),
  deleteComment: withParam('/comments/:param/delete'),
  flagComment: withParam('/comments/:param/flag'),
  markComment: withParam('/comments/:param/mark'),
  moderateComment: withParam('/comments/:param/moderate'),
  moveComment: withParam('/comments/:param/move'),

  login: fixed('/login'),
  oauthLogin: withParam('/login/:param'),
  requestSignInLink: fixed('/sign-in-link'),
  useSignInLink: fixed('/sign-in-link/open'),
  secondFactor: fixed('/second-factor'),
  signUp: fixed('/signup'),
  setUp: fixed('/setup'),
  forgotPassword: fixed('/forgot'),
  resetPassword: fixed('/reset'),
  verifyEmail: fixed('/verify'),
  guestChallenge: fixed('/challenge'),
  unsubscribe: fixed('/unsubscribe'),
  unsubscribeInOneClick: withParam('/unsubscribe/:param'),

  account: fixed('/account'),
  accountSection: section('/account'),
  accountProfile: fixed('/account/profile'),
  accountReading: fixed('/account/reading'),
  accountName: fixed('/account/name'),
  accountEmail: fixed('/account/email'),
  linkProvider: fixed('/account/link'),
  accountTokens: fixed('/account/tokens'),
  accountFactors: fixed('/account/factors'),
  addAuthenticator: fixed('/account/factors/authenticator'),
  addPasskey: fixed('/account/factors/passkey'),
  downloadAccount: fixed('/account/download'),
  deleteAccount: fixed('/account/delete'),

  admin: fixed('/admin'),
  adminSection: section('/admin'),
  adminQueue: fixed('/admin/queue'),
  adminComments: fixed('/admin/comments'),
  adminMembers: fixed('/admin/members'),
  adminMember: withParam('/admin/members/:param'),
  adminAuthors: fixed('/admin/authors'),
  adminInvitations: fixed('/admin/invitations'),
  adminBackups: fixed('/admin/backups'),
  downloadSite: fixed('/admin/backups/download'),
  adminTags: fixed('/admin/tags'),
  adminLog: fixed('/admin/log'),
  eraseLogEntry: withParam('/admin/log/:param/erase'),
  adminSettings: fixed('/admin/settings'),
  adminWebhooks: fixed('/admin/webhooks'),
  adminImport: fixed('/admin/import'),
  importUpload: fixed('/admin/import/upload'),
  undoImport: withParam('/admin/import/undo/:param'),
  moveThreads: fixed('/admin/import/move'),
  importJob: withParam('/admin/import/:param'),

  embed: fixed('/embed'),
  embedCounts: fixed('/embed/counts'),
  embedOpen: fixed('/embed/open'),
  embedReply: fixed('/embed/reply'),
  embedRecent: fixed('/embed/recent'),
  embedSignIn: fixed('/embed/sign-in'),
  embedSession: fixed('/embed/session'),
  embedScript: fixed('/embed.js'),
  countScript: fixed('/count.js'),
  recentScript: fixed('/recent.js'),

  apiRoot: section('/api'),
  api: section('/api/v1'),
  auth: section('/api/auth'),
  fragments: section('/fragments'),
  stream: fixed('/live'),
  script: withParam('/scripts/:param'),
  sourceChanges: fixed('/source-changes'),
  nextAssets: section('/_next/static'),
  icon: fixed('/icon.svg'),
  ownIcon: fixed('/icon.png'),
  customCss: fixed('/custom.css'),
  robots: fixed('/robots.txt'),
  sitemap: fixed('/sitemap.xml'),
  health: fixed('/healthz'),
  metrics: fixed('/metrics'),
};

/** The pages of the sign-in and sign-up flows. */
export const SIGN_IN_PAGES = [
  paths.login,
  paths.signUp,
  paths.setUp,
  paths.resetPassword,
  paths.forgotPassword,
  paths.verifyEmail,
  paths.requestSignInLink,
  paths.useSignInLink,
  paths.secondFactor,
];

/** Extracts the id from a pasted link. The link may have a host before the path, and anything after the id. */
export function digitsInLink(link: string, path: PathWithParam): string | undefined {
  const [before] = path.pattern.split(':param');
  return new RegExp(`${before}(\\d+)`).exec(link)?.[1];
}

/** A comment's own page, scrolled to it. */
export function permalink(commentId: number, query?: Parameters): string {
  return `${paths.comment(commentId, query)}#c${commentId}`;
}
