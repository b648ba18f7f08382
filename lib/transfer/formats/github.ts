// GitHub's issues and discussions, as its REST and GraphQL APIs, the gh command and Giscus's own API give them.
import { isDeepStrictEqual } from 'node:util';
import type { DiskMap } from '@/db/queries/transfer/scratch';
import type { CommentStatus } from '@/db/vocabulary';
import { tableTextOf } from '../records/keys';
import { NO_DATE, quoted } from '../import-warnings';
import type { Input } from '../parsing/input';
import { isObject, textOf, type JsonObject } from '../parsing/json';
import { refuse } from '@/lib/core/use-case';
import { Fields } from '../records/fields';
import type { Format, ImportRecord, Written } from '../records/format';
import { pageOfThread } from './github-page';
import { Pages } from '../records/pages';
import { hasKeys, Records } from '../records/records';
import { htmlText, markdownText, withEmoji, type Text } from '../records/texts';
import { digest } from '@/lib/core/runtime/token';

const THREAD_URL = /([\w.-]+\/[\w.-]+)\/(issues|discussions|pulls?)\/(\d+)/;
const TEXTS = ['body', 'bodyHTML', 'body_html', 'bodyText', 'body_text'];
const MAX_DEPTH = 20;
/** The gh command lists this many comments of an issue, and does not say whether there are more. */
const LISTED_BY_GH = 100;
const NO_PAGE = 'No page can be told from what the file has of a thread’s title and text, so no embed will find it';
const PULL_REQUESTS = 'Comments on pull requests were skipped';

export const github: Format = {
  name: 'github',
  idsAreUniqueIn: 'world',
  recognises: (input) =>
    hasKeys(input, 'documentation_url message') ||
    (hasKeys(input, TEXTS.join('|')) &&
      (hasKeys(input, 'issue_url|comments_url|isMinimized|authorAssociation|upvoteCount|totalCommentCount') ||
        hasKeys(input, 'comments login nodes|edges discussion|discussions|issue|issues|search|repository') ||
        (hasKeys(input, 'comments login') && /"url"\s*:\s*"https:\\?\/\\?\/github\.com\\?\//.test(input.head)))),
  read: (input) => new GithubReader(input).read(),
};

class GithubReader {
  private readonly pages: Pages;
  /** The post id for each thread's name. */
  private readonly postIds: DiskMap<string>;
  /** Whether the last list of threads said that more follow. */
  private hasNextPage = false;

  constructor(private readonly input: Input) {
    this.pages = new Pages(input);
    this.postIds = input.scratch.newMap();
  }

  /** The REST API lists comments apart from their issues, and a file may have either first. So it is read twice. */
  async *read(): AsyncGenerator<ImportRecord> {
    let hasLooseComments = false;
    for await (const item of this.items()) {
      if (isThread(item)) yield* this.thread(item);
      else hasLooseComments = true;
    }
    if (hasLooseComments) for await (const item of this.items()) if (!isThread(item)) yield* this.looseComment(item);
    if (this.hasNextPage) this.input.warnings.add('The file ends before the last page of GitHub’s answer');
    yield* this.pages.posts();
  }

  private async *items(): AsyncGenerator<Fields> {
    for await (const top of new Records(this.input).tops()) {
      const error = top.line('error', 'message') ?? (top.has('errors') && JSON.stringify(top.at('errors')));
      if (error) refuse('invalid', `The file holds an error from GitHub: ${quoted(error)}.`);
      yield* this.itemsIn(top.values, 0);
    }
  }

  /** Yields threads and standalone comments, however deeply a query has wrapped them. */
  private *itemsIn(value: unknown, depth: number): Generator<Fields> {
    if (depth > MAX_DEPTH || typeof value !== 'object' || value === null) return;
    const fields = isObject(value) ? this.fieldsOf(value) : undefined;
    if (fields && (isThread(fields) || fields.has(...TEXTS))) return yield fields;
    if (fields?.has('hasNextPage')) this.hasNextPage = fields.flag('hasNextPage');
    for (const inner of fields ? Object.values(value) : this.input.lists.items(value))
      yield* this.itemsIn(inner, depth + 1);
  }

  private fieldsOf(values: JsonObject): Fields {
    const name = [values.html_url, values.url, values.title, values.id].map(textOf).find(Boolean);
    const where = name ? quoted(name.replace(/^https:.*?\.com\//, '')) : 'a record without an id';
    return new Fields(values, where, this.input);
  }

  /** The items of a list, which GraphQL wraps in `nodes` or `edges`. Warns if the file has only some of them. */
  private *listed(holder: Fields, name: string, ...totals: string[]): Generator<Fields> {
    const list = [name, `${name}.nodes`, `${name}.edges`].map((path) => holder.at(path)).find(Array.isArray);
    let size = 0;
    for (const item of this.input.lists.items(list)) {
      if (!isObject(item)) continue;
      size++;
      yield this.fieldsOf(isObject(item.node) ? item.node : item);
    }
    const total = holder.number(`${name}.totalCount`, ...totals);
    if (total > size || (!total && (size === LISTED_BY_GH || holder.flag(`${name}.pageInfo.hasNextPage`))))
      this.input.warnings.add(
        'GitHub gives comments a page at a time, and the file may lack some',
        `${holder.where} has ${size}${total ? ` of ${total}` : ''}`,
      );
  }

  private *thread(thread: Fields): Generator<ImportRecord> {
    const [first] = this.input.lists.items(thread.at('comments'));
    const { repository, name, isPullRequest } = placeOf(thread, isObject(first) ? this.fieldsOf(first) : undefined);
    const postId = isPullRequest ? undefined : yield* this.post(thread, repository, name);
    if (postId) this.postIds.set(name, postId);
    // The github-backup program keeps the list beside the REST API's count.
    const list = thread.has('comment_data') ? 'comment_data' : 'comments';
    for (const comment of this.listed(thread, list, 'totalCommentCount', 'comments'))
      yield* this.comments(comment, postId);
  }

  /** Returns the post's id. Widgets sometimes open two threads for one page, which become one post. */
  private *post(thread: Fields, repository: string | undefined, name: string): Generator<ImportRecord, string> {
    const title = thread.line('title');
    const [body, isClosed] = [thread.body('body', 'bodyText'), thread.flag('locked')];
    const page = title && pageOfThread(title, body);
    if (page) return this.pages.note({ ...page, site: repository, isClosed });
    const url = thread.data('html_url', 'url', 'issue_url')?.replace(/\/\/api\.(github\.com)\/repos/, '//$1');
    const isEmpty =
      thread.data('comments', 'comments.totalCount') === '0' || isDeepStrictEqual(thread.at('comments'), []);
    if (!isEmpty) this.input.warnings.add(NO_PAGE, name);
    yield {
      kind: 'post',
      id: name,
      title: title ?? name,
      url: url?.replace(/#.*/, ''),
      isClosed,
      ...this.written(thread),
    };
    return name;
  }

  private *looseComment(comment: Fields): Generator<ImportRecord> {
    const around = [comment.at('discussion'), comment.at('issue')].find(isObject);
    const thread = this.fieldsOf(around ?? { url: comment.data('issue_url', 'html_url', 'url') });
    const { repository, name, isPullRequest } = placeOf(thread, comment);
    const isSkipped = isPullRequest || placeOf(comment).isPullRequest;
    const postId = isSkipped ? undefined : (this.postIds.get(name) ?? (yield* this.post(thread, repository, name)));
    if (postId) this.postIds.set(name, postId);
    yield* this.comments(comment, postId, comment.id('replyTo.id', 'replyToId'));
  }

  /** Yields a comment and its one level of replies. They are skipped if there is no `postId`. */
  private *comments(fields: Fields, postId: string | undefined, parentId?: string): Generator<ImportRecord> {
    if (!fields.has(...TEXTS, 'deletedAt')) fields.refuseAs('GitHub');
    if (!postId) return yield { kind: 'skipped', why: PULL_REQUESTS, example: fields.where };
    const written = this.written(fields);
    const id = fields.data('node_id', 'id') ?? digest([written.author, written.createdAt, written.body]);
    if (written.createdAt === undefined) this.input.warnings.add(NO_DATE, fields.where);
    yield { kind: 'comment', id, postId, parentId, status: statusOf(fields), score: scoreOf(fields), ...written };
    if (!parentId)
      for (const reply of this.listed(fields, 'replies', 'replyCount')) yield* this.comments(reply, postId, id);
  }

  private written(fields: Fields): Written & Text {
    const [markdown, html] = [fields.body('body'), fields.body('bodyHTML', 'body_html')];
    const [source, asText] =
      markdown || !html ? [markdown || fields.body('bodyText', 'body_text'), markdownText] : [html, htmlText];
    return {
      // "ghost" is GitHub's name for any deleted account.
      author: [fields.line('user.login', 'author.login', 'author')].find((login) => login !== 'ghost'),
      createdAt: fields.time('created_at', 'createdAt', 'publishedAt'),
      editedAt: fields.time('lastEditedAt'),
      ...asText(withEmoji(source), fields.where, this.input.warnings),
      tableText: tableTextOf(html || markdown),
    };
  }
}

/** A thread in Giscus's own API has no title. */
function isThread(fields: Fields): boolean {
  return fields.has('comments') || (fields.has('title') && fields.has('number', ...TEXTS));
}

/** Names a thread as "owner/repository#12", from its URL or else from a comment's. */
function placeOf(thread: Fields, comment?: Fields): { repository?: string; name: string; isPullRequest: boolean } {
  const urls = [thread, comment].map((fields) => fields?.data('html_url', 'url', 'issue_url') ?? '');
  const [, path, kind = '', number] = THREAD_URL.exec(urls.join(' ')) ?? [];
  const repository = path?.toLowerCase();
  const fallback = thread.data('node_id', 'id') ?? digest([thread.line('title'), thread.data('number')], 8);
  return {
    repository,
    name: repository ? `${repository}#${number}` : fallback,
    isPullRequest: kind.startsWith('pull'),
  };
}

function statusOf(fields: Fields): CommentStatus {
  if (fields.flag('deletedAt')) return 'deleted';
  if (!fields.flag('isMinimized') && !fields.has('minimized.reason')) return 'visible';
  return fields.keyword('minimizedReason', 'minimized.reason') === 'spam' ? 'spam' : 'pending';
}

/** Upvotes, thumbs up and hearts, less thumbs down. */
function scoreOf(fields: Fields): number {
  const groups = [fields.at('reactionGroups')].flat().filter(isObject);
  const reactions = (name: string, restName: string): number => {
    const group = groups.find(({ content }) => content === name);
    const reactors = [group?.users, group?.reactors].find(isObject);
    return Number(reactors?.totalCount) || fields.number(`reactions.${restName}`, `reactions.${name}.count`);
  };
  return (
    fields.number('upvoteCount') +
    reactions('THUMBS_UP', '+1') +
    reactions('HEART', 'heart') -
    reactions('THUMBS_DOWN', '-1')
  );
}
