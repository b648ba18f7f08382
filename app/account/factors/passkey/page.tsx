import type { ReactNode } from 'react';
import { viewerOrLogin } from '@/components/account/viewer';
import { addPasskeyAction } from '@/components/factors/actions';
import { AddFields, BackToFactors } from '@/components/factors/add-fields';
import { PasskeyForm } from '@/components/factors/passkey-form';
import { privatePage } from '@/components/site/metadata';
import { Input } from '@/components/form/fields';
import { Problem } from '@/components/ui/problem';
import { isAnsweringForm } from '@/components/ui/route';
import { Slot } from '@/components/ui/slot';
import { loadOwnFactors } from '@/lib/auth/factors/manage';
import { t } from '@/lib/core/language/translate';

export const generateMetadata = privatePage(() => t('Add a passkey'));

export default async function AddPasskeyPage(): Promise<ReactNode> {
  const viewer = await viewerOrLogin();
  const factors = await loadOwnFactors(viewer);
  if (!factors.ok) return <Problem refusal={factors} />;
  return (
    <div className="narrow">
      <h1>{t('Add a passkey')}</h1>
      <PasskeyForm action={addPasskeyAction} explainsAbsence>
        <Slot name="fields">
          {isAnsweringForm() ? (
            <BackToFactors />
          ) : (
            <>
              <p>
                {t(
                  'Your browser will ask where to keep it: on this device, on a phone, in a password manager or on a security key.',
                )}
              </p>
              <Input
                name="name"
                label={t('Name of the passkey')}
                hint={t('To tell it from others, such as “Laptop”.')}
                autoComplete="off"
                required
              />
              <AddFields viewer={viewer} isFirst={!factors.value.hasAny} label={t('Add the passkey')} />
            </>
          )}
        </Slot>
      </PasskeyForm>
    </div>
  );
}
