import { decodeHTML, escapeUTF8 } from 'entities';
import { Feed, type Item } from 'feed';
import { loadProfile } from '../accounts/profile';
import type { CommentCard } from '../comments/details';
import { loadPublicComments } from '../comments/list';
import { currentLanguage, t } from '../core/language/translate';
import { translatedHtml } from '../text/html/translate-labels';
import { paths } from '../core/urls/paths';
import { loadPostDetails } from '../posts/find';
import { loadPosts } from '../posts/list';
import { translatedTitle } from '../access/visibility';
import { shownHtml } from '../core/urls/stored-links';
import { findTag } from '../posts/tags/list';
import { publicUrl } from '../core/config/config';
import { loadSettings } from '../core/settings/settings';
import { anonymous, markedName } from '../access/identity';

/** Characters that XML cannot hold at all. */
// eslint-disable-next-line no-control-regex -- matching them is the purpose
const FORBIDDEN = /[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]/g;

function atom(title: string, path: string, feedPath: string, items: Item[]): string {
  const feed = new Feed({
    title,
    id: publicUrl(path),
    link: publicUrl(path),
    feedLinks: { atom: publicUrl(feedPath) },
    updated: new Date(Math.max(0, ...items.map(({ date }) => date.getTime()))),
    generator: 'Thicket',
  });
  for (const item of items) feed.addItem(item);
  // The library writes a language into RSS only.
  return feed.atom1().replace('<feed ', `<feed xml:lang="${currentLanguage()}" `).replace(FORBIDDEN, '');
}

function entry(
  path: string,
  title: string,
  { author, createdAt, editedAt }: Pick<CommentCard, 'author' | 'createdAt' | 'editedAt'>,
): Item {
  return {
    id: publicUrl(path),
    link: publicUrl(path),
    // The library sends titles as HTML.
    title: escapeUTF8(title),
    author: [{ name: author ?? anonymous() }],
    published: new Date(createdAt),
    date: new Date(editedAt ?? createdAt),
  };
}

/** Feed readers cannot resolve relative URLs. A regex is safe here, because stored HTML escapes every `<` in text. */
function withAbsoluteUrls(html: string, base: string): string {
  return html.replace(/(?<=<(?:a href|img src)=")[^"]*/g, (escaped) => {
    const url = decodeHTML(escaped);
    return !URL.canParse(url) && URL.canParse(url, base) ? escapeUTF8(new URL(url, base).href) : escaped;
  });
}

function commentEntry(comment: CommentCard): Item {
  const author = markedName(comment.author ?? anonymous(), comment.authorKind === 'guest');
  const title = t('{author} on {postTitle}', {
    author,
    postTitle: translatedTitle(comment.postTitle),
    $context: 'title of a comment: its author, and the post that it is on',
  });
  return {
    ...entry(paths.comment(comment.id), title, { ...comment, author }),
    content: withAbsoluteUrls(translatedHtml(shownHtml(comment.html)), publicUrl(paths.comment(comment.id))),
  };
}

async function postEntries(tag?: string): Promise<Item[]> {
  const { items } = await loadPosts(null, { page: 1, tag });
  return items.map((post) => ({
    ...entry(paths.post(post.id), post.title, post),
    description: escapeUTF8(post.excerpt),
    // The library would write a `<` into the attribute unescaped.
    category: post.tags.filter((term) => !term.includes('<')).map((term) => ({ term })),
  }));
}

export async function siteFeed(): Promise<string> {
  return atom((await loadSettings()).siteName, paths.home(), paths.feed(), await postEntries());
}

/** A renamed tag's old name gives the same feed as its new name. */
export async function tagFeed(name: string): Promise<string | undefined> {
  const tag = await findTag(name);
  if (!tag) return undefined;
  return atom(
    `${tag} · ${(await loadSettings()).siteName}`,
    paths.tag(tag),
    paths.tagFeed(tag),
    await postEntries(tag),
  );
}

export async function postFeed(postId: number): Promise<string | undefined> {
  const post = await loadPostDetails(null, postId);
  if (!post) return undefined;
  const { items } = await loadPublicComments({ postId }, 1);
  const title = t('Comments on {postTitle}', { postTitle: post.title });
  return atom(title, paths.post(postId), paths.postFeed(postId), items.map(commentEntry));
}

export async function memberFeed(authorId: number): Promise<string | undefined> {
  const member = await loadProfile(authorId);
  if (!member) return undefined;
  const { items } = await loadPublicComments({ authorId }, 1);
  return atom(
    t('Comments by {name}', { name: member.name }),
    paths.member(authorId),
    paths.memberFeed(authorId),
    items.map(commentEntry),
  );
}
