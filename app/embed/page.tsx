import type { ReactNode } from 'react';
import { EmbeddedThread } from '@/components/embed/embedded-thread';
import { threadViewer } from '@/components/embed/frame-session';
import { allowFramingBy } from '@/components/embed/framing';
import { filterRefusal } from '@/components/site/heavy-request';
import { privatePage } from '@/components/site/metadata';
import { siteSettings } from '@/components/site/settings';
import { followPosition } from '@/components/thread/place';
import { Done } from '@/components/confirmation/done';
import { Forbidden } from '@/components/ui/problem';
import { isAnsweringForm, type QueryProps } from '@/components/ui/route';
import { articleIn, findThreadOf } from '@/lib/embed/page';
import { t } from '@/lib/core/language/translate';
import { currentRequest } from '@/lib/core/request';
import { parseThreadOptions } from '@/lib/thread/options';
import { loadThreadPage } from '@/lib/thread/page';
import { recordVisit } from '@/lib/thread/visit';

export const generateMetadata = privatePage(() => t('Comments'));

export default async function EmbedPage({ searchParams }: QueryProps): Promise<ReactNode> {
  const [query, viewer] = [await searchParams, await threadViewer()];
  allowFramingBy((await siteSettings()).embedOrigins);
  const article = articleIn(query);
  const found = await findThreadOf(article);
  const options = parseThreadOptions(query, viewer);
  const refusal = await filterRefusal(options);
  if (refusal) return <p className="aside">{refusal.message}</p>;
  if (!found.ok && found.code === 'not-found') return <p className="aside">{found.message}</p>;
  if (!found.ok) return <Forbidden message={found.message} />;
  const page = found.value && (await loadThreadPage(viewer, found.value.id, options));
  // A redirect to another path is skipped, because no other page may be framed.
  if (page?.relocation && !page.relocation.path && !isAnsweringForm()) followPosition(page.relocation);
  const visit = page?.visit;
  if (visit) currentRequest().afterwards = () => recordVisit(visit);
  return (
    <>
      <Done query={{ done: query.done }} isOnThread />
      <EmbeddedThread viewer={viewer} article={article} page={page} />
    </>
  );
}
