import type { ReactNode } from 'react';
import { createTokenAction, revokeTokenAction } from '@/components/account/actions';
import { OwnerConfirmation } from '@/components/account/owner-confirmation';
import { viewerOrLogin } from '@/components/account/viewer';
import { privatePage } from '@/components/site/metadata';
import { Input } from '@/components/form/fields';
import { Form } from '@/components/form/form';
import { rich } from '@/components/ui/rich';
import { Slot } from '@/components/ui/slot';
import { Time } from '@/components/ui/time';
import { loadApiTokens } from '@/lib/auth/api-tokens';
import { t } from '@/lib/core/language/translate';
import { paths } from '@/lib/core/urls/paths';

export const generateMetadata = privatePage(() => t('API tokens'));

export default async function TokensPage(): Promise<ReactNode> {
  const viewer = await viewerOrLogin();
  const tokens = await loadApiTokens(viewer);
  return (
    <>
      <h1>{t('API tokens')}</h1>
      <p>
        {rich(
          'A token lets a program do all that you can, through the API that <link>this document</link> describes.',
          { link: <a href={paths.api('/openapi.json')} /> },
        )}
      </p>
      <Form action={createTokenAction}>
        <div className="inline-fields">
          <Input name="name" label={t('What it is for', { $context: 'API token' })} autoComplete="off" required />
          <OwnerConfirmation viewer={viewer} />
          <button>{t('Create token')}</button>
        </div>
      </Form>
      <Slot name="tokens">
        <Form action={revokeTokenAction}>
          {tokens.map(({ id, name, createdAt }) => (
            <p key={id} className="card meta">
              <b className="u">{name}</b>
              <Time at={createdAt} />
              <button name="id" value={id} className="link" aria-label={t('Revoke {name}', { name })}>
                {t('Revoke')}
              </button>
            </p>
          ))}
        </Form>
        {tokens.length === 0 && <p className="empty">{t('You have no tokens. Create one above.')}</p>}
      </Slot>
    </>
  );
}
