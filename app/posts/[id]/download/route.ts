import { Readable } from 'node:stream';
import { currentViewer } from '@/components/account/viewer';
import { refusedDownload } from '@/components/site/heavy-request';
import { idOf, queryOf, type IdProps } from '@/components/ui/route';
import { DOWNLOAD_FORMATS, downloadThread } from '@/lib/transfer/download/download-thread';
import { t } from '@/lib/core/language/translate';
import { noSuchPost } from '@/lib/posts/find';
import { queryChoice, queryText } from '@/lib/core/urls/url';

export async function GET(request: Request, props: IdProps): Promise<Response> {
  const query = queryOf(request);
  const format = queryText(query, 'format') ? queryChoice(query, 'format', DOWNLOAD_FORMATS) : 'md';
  if (!format) return new Response(`${t('The format must be md or csv.')}\n`, { status: 400 });
  const refused = await refusedDownload();
  if (refused) return refused;
  const download = await downloadThread(await currentViewer(), await idOf(props), format);
  if (!download) return new Response(`${noSuchPost()}\n`, { status: 404 });

  const headers = {
    'content-type': `${download.mediaType}; charset=utf-8`,
    'content-disposition': `attachment; filename="${download.fileName}"`,
    'cache-control': 'private, no-store',
    'x-robots-tag': 'noindex',
  };
  return new Response(Readable.toWeb(Readable.from(download.text, { objectMode: false })) as ReadableStream, {
    headers,
  });
}
