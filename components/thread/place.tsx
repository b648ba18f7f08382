// Links and redirects that return the reader to their place in a thread. lib/thread/place.ts has the rules.
import { redirect } from 'next/navigation';
import type { ComponentProps, ReactNode } from 'react';
import { atComment, listedUrl } from '@/lib/embed/page';
import { paths, searchParamsOf } from '@/lib/core/urls/paths';
import { currentRequest } from '@/lib/core/request';
import { articleOf, keepingPlace, placeIn, subjectOf } from '@/lib/thread/place';
import { withParameters } from '@/lib/core/urls/url';
import { siteSettings } from '../site/settings';

export function currentPlace(): string | undefined {
  return placeIn(currentRequest().url);
}

/** Like `keepingPlace`, but a reader who came from an embed returns to its article. */
export async function returnUrl(destination: string): Promise<string> {
  const place = currentPlace();
  const onSite = keepingPlace(destination, place);
  const query = searchParamsOf(destination.replace(/#.*/, ''));
  const isThread = paths.post.matches(destination) || paths.comment.matches(destination);
  // An embed cannot offer to undo an action, and a request from inside the frame must not load the article there.
  const isForFrame = place && isThread && !query.has('entry') && !query.has('count') && !currentRequest().isFrame;
  const article = isForFrame && listedUrl(articleOf(place) ?? '', await siteSettings());
  if (!article) return onSite;
  const [id, done] = [subjectOf(destination), query.get('done')];
  if (!id) return done ? onSite : article;
  const url = atComment(article, id);
  if (!done) return url;
  // A URL whose fragment is a route has no room for the confirmation.
  return url.endsWith(`#thicket-c${id}`) ? `${url}-${done}` : onSite;
}

/** A link from an action's page back to the thread. */
export async function BackLink({ href, ...link }: ComponentProps<'a'> & { href: string }): Promise<ReactNode> {
  return <a href={await returnUrl(href)} {...link} />;
}

/** Redirects a request for a comment that the page does not show. */
export function followPosition({ path, at }: { path?: string; at: number }): never {
  const { url } = currentRequest();
  const parameters = path ? { at, after: undefined } : { at };
  redirect(`${withParameters(path ? `${path}?${searchParamsOf(url)}` : url, parameters)}#c${at}`);
}
