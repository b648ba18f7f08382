// Finds the post that a row belongs to.
import type { ImportedPost } from '@/lib/transfer/records/format';
import { keyOfPageName, pageIn } from '@/lib/transfer/records/page-names';
import { dataOf, idOf, valueOf } from '@/lib/transfer/parsing/values';
import { titleFromPath, urlKey } from '@/lib/core/urls/url-key';
import { oneLine } from '@/lib/core/input';
import type { Row } from './row';

/** Stricter than `pageIn`, because a title such as "Node.js" or "either/or" is not a page. */
const CLEARLY_PAGE = /^(https?:\/|([\w-]+\.)+[a-z]{2,})?\/\S*$|^(?=.*[a-z])[^\s:]+(\/|\.html?)$/i;

export function isClearlyPage(text: string): boolean {
  return CLEARLY_PAGE.test(text);
}

type Place = Pick<ImportedPost, 'id' | 'title' | 'url' | 'embedKey' | 'hasOnlyKey' | 'isNamed' | 'mayJoin'>;

/** Rows are grouped by post id, else by page, else by title. The rest share a post that is named after the file. */
export function placeOf({ cells, where }: Row, fileName: string): Place {
  const [type, id] = [dataOf(cells.post_type), idOf(cells.post_id, where)];
  const number = id && type ? `${type} ${id}` : id;
  const title = oneLine(valueOf(cells.post) ?? '').normalize();
  const name = dataOf(cells.url);
  const url = pageIn(name) ?? pageIn([title, number].find((text) => isClearlyPage(text ?? '')));
  const pageId = url ? (urlKey(url) ?? keyOfPageName(url)) : name && keyOfPageName(name);
  const hasTitle = title !== '' && (!url || (/\D/.test(title) && pageIn(title) !== url));
  return {
    id: number ?? pageId ?? title,
    title: hasTitle ? title : url ? titleFromPath(url) : (name ?? (number ? `${fileName} ${number}` : fileName)),
    url,
    ...(name && !url && { embedKey: name, hasOnlyKey: true }),
    // Any site has an /about, so a path does not show that two files are of one site.
    isNamed: !number && (pageId ? urlKey(url ?? '') !== undefined : /\D/.test(title)),
    mayJoin: url?.startsWith('/'),
  };
}

/** The id that earlier releases gave the row's post. They knew a page only by its full URL. */
export function earlierPostId({ cells, where }: Row): string {
  const title = oneLine(valueOf(cells.post) ?? '');
  return idOf(cells.post_id, where) ?? urlKey(dataOf(cells.url) ?? '') ?? urlKey(title) ?? title;
}
