import { t } from '@/lib/core/language/translate';

export function xmlResponse(xml: string | undefined, type: 'application/atom+xml' | 'application/xml'): Response {
  if (xml === undefined) return new Response(`${t('Not found.')}\n`, { status: 404 });
  return new Response(xml, { headers: { 'content-type': `${type}; charset=utf-8`, 'cache-control': 'no-cache' } });
}
