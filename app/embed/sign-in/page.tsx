import { redirect } from 'next/navigation';
import type { ReactNode } from 'react';
import { currentViewer, loginPath } from '@/components/account/viewer';
import { articleReturnUrl } from '@/components/embed/article-url';
import { privatePage } from '@/components/site/metadata';
import { Problem } from '@/components/ui/problem';
import type { QueryProps } from '@/components/ui/route';
import { isGuest } from '@/lib/access/viewer';
import { createHandover } from '@/lib/embed/handover';
import { t } from '@/lib/core/language/translate';
import { localPath, queryText } from '@/lib/core/urls/url';

export const generateMetadata = privatePage(() => t('Signed in'));

/**
 * The sign-in popup of an article's frame. Its script passes the code to the frame that opened it. Without such a frame
 * it continues to `next`, where the comment can be sent instead.
 */
export default async function FrameSignInPage({ searchParams }: QueryProps): Promise<ReactNode> {
  const [query, viewer] = [await searchParams, await currentViewer()];
  if (!viewer || isGuest(viewer)) redirect(loginPath());
  const code = await createHandover(viewer);
  if (!code.ok) return <Problem refusal={code} />;
  const [next, back] = [localPath(queryText(query, 'next'), ''), await articleReturnUrl(query)];
  return (
    <div id="handover" className="narrow" data-code={code.value}>
      <h1>{t('You are signed in')}</h1>
      <p data-if-handed hidden>
        {t('You can close this window, and go on under the article.')}
      </p>
      <p data-unless-handed>
        {next ? (
          <a href={next} data-next>
            {t('Go on to your comment')}
          </a>
        ) : back ? (
          <a href={back}>{t('Go back to the article')}</a>
        ) : (
          t('Go back to the article, and press “Sign in” there once more.')
        )}
      </p>
    </div>
  );
}
