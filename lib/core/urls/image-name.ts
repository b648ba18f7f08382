// An upload's name is random, so that nobody can guess its URL.
import { randomBytes } from 'node:crypto';
import { withoutBase } from './base-path';
import { paths } from './paths';

const NAME = String.raw`[\da-f]{24}\.webp`;
export const IMAGE_NAME = new RegExp(`^${NAME}$`);

/** A regular expression's source that matches an upload's path and captures its name. */
export const IMAGE_PATH = paths.image.pattern.replace(':param', `(${NAME})`);
const PATH_AT_END = new RegExp(`${IMAGE_PATH}$`);
/** Matches that path as the target of a Markdown link, image or link definition. */
export const RELATIVE_PATH = new RegExp(String.raw`(?<=\]\(|\]: )${IMAGE_PATH}`, 'g');

export function newImageName(): string {
  return `${randomBytes(12).toString('hex')}.webp`;
}

export function imageNameAtEnd(url: string): string | undefined {
  return PATH_AT_END.exec(url)?.[1];
}

/** The names of the uploads in a source. Only a relative path is sure to mean this site. */
export function imageNamesIn(markdown: string, which: 'all' | 'relative' = 'all'): string[] {
  const found = markdown.matchAll(which === 'all' ? new RegExp(IMAGE_PATH, 'g') : RELATIVE_PATH);
  return [...new Set(Array.from(found, ([, name]) => name as string))];
}

/** An upload's path as it is stored in a text, without the base path. */
export function storedImagePath(name: string): string {
  return withoutBase(paths.image(name));
}
