// Reddit's JSON, from a thread's URL with ".json" added: one listing holds the post, and another its comments.
import { decodeXML } from 'entities';
import { count } from '@/lib/core/count';
import { renderMarkdown } from '@/lib/text/markdown/render';
import { parseTime } from '../parsing/dates';
import type { Input } from '../parsing/input';
import { isObject, readJson, startsLikeJson, textOf, type JsonObject } from '../parsing/json';
import type { Format, ImportedComment, ImportedPost, ImportRecord, Written } from '../records/format';
import { linkTo } from '../records/texts';

const GONE = /^\[(deleted|removed)\]$|^\[ Removed by Reddit \]$/;

export const reddit: Format = {
  name: 'reddit',
  idsAreUniqueIn: 'world',
  recognises: ({ head }) =>
    startsLikeJson(head) && /"kind"\s*:\s*"(Listing|t1|t3)"/.test(head) && /"data"\s*:/.test(head),
  read,
};

async function* read(input: Input): AsyncGenerator<ImportRecord> {
  const leftOut = { stubs: 0, comments: 0, branches: 0 };
  let postId = '';

  for await (const listing of readJson(input.text())) {
    const stack = [listing];
    while (stack.length > 0) {
      const thing = stack.pop();
      if (Array.isArray(thing)) for (const inner of thing.toReversed()) stack.push(inner);
      // The comments behind a "more" stub are fetched separately, and come in a different wrapper.
      if (isObject(thing) && isObject(thing.json) && isObject(thing.json.data)) stack.push(thing.json.data.things);
      if (!isObject(thing) || !isObject(thing.data)) continue;
      const { kind, data } = thing;
      if (kind === 'Listing') stack.push(data.children);
      else if (kind === 't3') {
        postId = idOf(data);
        yield postOf(data);
      } else if (kind === 't1') {
        const comment = commentOf(data, postId);
        // In a listing of a user's or a subreddit's comments, each names its post.
        if (data.link_title) yield postOf({ id: comment.postId, title: data.link_title, author: data.link_author });
        yield comment;
        stack.push(data.replies);
      } else if (kind === 'more') {
        const size = Number(data.count) || (Array.isArray(data.children) ? data.children.length : 0);
        leftOut.stubs++;
        leftOut.comments += size;
        // "Continue this thread" does not say how much follows.
        if (size === 0) leftOut.branches++;
      }
    }
  }
  if (leftOut.stubs === 0) return;
  const branches =
    leftOut.branches > 0 ? `, and ${count(leftOut.branches, 'deep branch', 'deep branches')} of unknown size` : '';
  input.warnings.add(
    `Reddit left ${count(leftOut.comments, 'comment')} out of this file${branches}, behind ${count(leftOut.stubs, '“more” stub')}`,
  );
}

function idOf(data: JsonObject): string {
  return textOf(data.id) ?? textOf(data.name)?.slice(3) ?? '';
}

/** Unless it is asked for raw JSON, Reddit escapes every text once more. */
function written(data: JsonObject, field: string): Written {
  const author = textOf(data.author);
  const source = textOf(data[field])?.trim() ?? '';
  const html = textOf(data[`${field}_html`])?.trim() || renderMarkdown(decodeXML(source));
  const body = (html.startsWith('&lt;') ? decodeXML(html) : html)
    .replace(/<!-- SC_O(N|FF) -->/g, '')
    .replace(/^<div class="md">([^]*)<\/div>$/, '$1');
  return {
    author: author === '[deleted]' ? undefined : author,
    createdAt: parseTime(textOf(data.created_utc)),
    editedAt: parseTime(textOf(data.edited)),
    format: 'html',
    body: GONE.test(source) ? '' : body,
  };
}

function urlOnReddit(post: JsonObject): string {
  const permalink = textOf(post.permalink);
  return permalink === undefined
    ? `https://www.reddit.com/comments/${idOf(post)}`
    : `https://www.reddit.com${permalink}`;
}

function postOf(data: JsonObject): ImportedPost {
  const { body, ...content } = written(data, 'selftext');
  return {
    kind: 'post',
    id: idOf(data),
    title: textOf(data.title) ?? '',
    url: urlOnReddit(data),
    isClosed: data.locked === true,
    standsAlone: true,
    ...content,
    body: (data.is_self === true ? '' : linkTo(textOf(data.url)?.replaceAll('&amp;', '&'))) + body,
  };
}

function commentOf(data: JsonObject, postId: string): ImportedComment {
  const content = written(data, 'body');
  return {
    kind: 'comment',
    id: idOf(data),
    postId: textOf(data.link_id)?.slice(3) ?? postId,
    parentId: /^t1_(.+)/.exec(textOf(data.parent_id) ?? '')?.[1],
    status: content.body === '' ? 'deleted' : 'visible',
    score: Number(data.score ?? Number(data.ups) - Number(data.downs ?? 0)),
    ...content,
  };
}
