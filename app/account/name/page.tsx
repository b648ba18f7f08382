import { redirect } from 'next/navigation';
import type { ReactNode } from 'react';
import { chooseNameAction } from '@/components/account/actions';
import { NameField } from '@/components/account/credential-fields';
import { viewerOrLogin } from '@/components/account/viewer';
import { privatePage } from '@/components/site/metadata';
import { Hidden } from '@/components/form/fields';
import { Form } from '@/components/form/form';
import type { QueryProps } from '@/components/ui/route';
import { isPlaceholderName } from '@/lib/auth/provider-name';
import { t } from '@/lib/core/language/translate';
import { localPath, queryText } from '@/lib/core/urls/url';

export const generateMetadata = privatePage(() => t('Choose your name'));

/**
 * Every OAuth sign-in is redirected here. The page shows only to members with a placeholder name, and redirects the
 * rest.
 */
export default async function ChooseNamePage({ searchParams }: QueryProps): Promise<ReactNode> {
  const [viewer, next] = [await viewerOrLogin(), localPath(queryText(await searchParams, 'next'))];
  if (viewer.ban || !isPlaceholderName(viewer.name)) redirect(next);
  return (
    <div className="narrow">
      <h1>{t('Choose your name')}</h1>
      <p>{t('You are signed in. Until you choose a name, readers see you as “{name}”.', { name: viewer.name })}</p>
      <Form action={chooseNameAction}>
        <Hidden name="next" value={next} />
        <NameField />
        <div className="buttons">
          <button>{t('Continue')}</button>
          <a href={next}>{t('Not now')}</a>
        </div>
      </Form>
    </div>
  );
}
