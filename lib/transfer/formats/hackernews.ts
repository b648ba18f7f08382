// A response of hn.algolia.com/api/v1/items/ID: a story or a comment, with its replies nested under `children`.
import { parseTime } from '../parsing/dates';
import type { Input } from '../parsing/input';
import { isObject, readJson, startsLikeJson, textOf, type JsonObject } from '../parsing/json';
import { refuse } from '@/lib/core/use-case';
import type { Format, ImportRecord, Written } from '../records/format';
import { linkTo } from '../records/texts';

const MARKS = [/"children"\s*:\s*\[/, /"story_id"\s*:/, /"text"\s*:/, /"type"\s*:\s*"(story|comment|poll|job)"/];

export const hackernews: Format = {
  name: 'hackernews',
  idsAreUniqueIn: 'world',
  recognises: ({ head }) => startsLikeJson(head) && MARKS.every((mark) => mark.test(head)),
  read,
};

async function* read(input: Input): AsyncGenerator<ImportRecord> {
  for await (const root of readJson(input.text())) {
    if (!isObject(root) || !textOf(root.id)) refuse('invalid', 'A Hacker News item at the top of the file has no id.');
    const isStory = root.type !== 'comment';
    const postId = String((!isStory && textOf(root.story_id)) || root.id);
    const { body, ...story } = written(root);
    yield {
      kind: 'post',
      id: postId,
      title: textOf(root.title) ?? `Hacker News item ${postId}`,
      url: `https://news.ycombinator.com/item?id=${postId}`,
      standsAlone: true,
      ...(isStory ? { ...story, body: linkTo(textOf(root.url)) + body } : { format: 'html', body: '' }),
    };

    const stack: [item: JsonObject, parentId?: string][] = isStory ? repliesOf(root) : [[root]];
    for (let next = stack.pop(); next; next = stack.pop()) {
      const [item, parentId] = next;
      const id = textOf(item.id);
      const content = written(item);
      const status = content.body === '' || item.deleted === true ? 'deleted' : 'visible';
      if (!id || item.type === 'pollopt') {
        const example = id ?? `under ${parentId ?? postId}`;
        yield { kind: 'skipped', why: 'Poll options and items without an id were skipped', example };
      } else yield { kind: 'comment', id, postId, parentId, status, score: Number(item.points), ...content };
      for (const reply of repliesOf(item, id ?? parentId)) stack.push(reply);
    }
  }
}

/** In reverse order, so that a stack pops the first one first. */
function repliesOf({ children }: JsonObject, parentId?: string): [JsonObject, string?][] {
  return (Array.isArray(children) ? children.filter(isObject).reverse() : []).map((child) => [child, parentId]);
}

function written(item: JsonObject): Written {
  const createdAt = parseTime(textOf(item.created_at)) ?? parseTime(textOf(item.created_at_i));
  return { author: textOf(item.author), createdAt, format: 'html', body: textOf(item.text)?.trim() ?? '' };
}
