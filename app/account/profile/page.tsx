import type { ReactNode } from 'react';
import { AccountTabs } from '@/components/account/account-tabs';
import { viewerOrLogin } from '@/components/account/viewer';
import { changeProfileAction } from '@/components/profile/actions';
import { privatePage } from '@/components/site/metadata';
import { siteSettings } from '@/components/site/settings';
import { Done } from '@/components/confirmation/done';
import { Input, TextArea } from '@/components/form/fields';
import { Form } from '@/components/form/form';
import { PictureField } from '@/components/form/picture-field';
import { Forbidden } from '@/components/ui/problem';
import { type QueryProps } from '@/components/ui/route';
import { loadProfile } from '@/lib/accounts/profile';
import { whyNoUploads } from '@/lib/images/upload';
import { t } from '@/lib/core/language/translate';
import { MAX_BIO_LENGTH } from '@/lib/core/limits';
import { paths } from '@/lib/core/urls/paths';

export const generateMetadata = privatePage(() => t('Your profile'));

export default async function EditProfilePage({ searchParams }: QueryProps): Promise<ReactNode> {
  const viewer = await viewerOrLogin();
  if (viewer.kind !== 'member') return <Forbidden message={t('A profile needs an account. Sign up first.')} />;
  const profile = await loadProfile(viewer.id);
  const takesUpload = !whyNoUploads(viewer, await siteSettings());
  return (
    <>
      <AccountTabs viewer={viewer} />
      <h1>{t('Your profile')}</h1>
      <Done query={await searchParams} />
      <Form action={changeProfileAction} className="narrow">
        <PictureField
          name="image"
          label={t('Picture')}
          hint={t('It is cropped to a square.')}
          current={viewer.avatar}
          takesUpload={takesUpload}
        />
        <TextArea
          name="bio"
          label={t('About you')}
          rows={4}
          hint={t('Plain text, up to {max, plural, one {# character} other {# characters}}.', { max: MAX_BIO_LENGTH })}
          defaultValue={profile?.bio ?? ''}
        />
        <Input
          name="website"
          label={t('Link', { $context: 'noun' })}
          inputMode="url"
          autoComplete="url"
          dir="ltr"
          defaultValue={profile?.website ?? ''}
        />
        <div className="buttons">
          <button>{t('Save profile')}</button>
          <a href={paths.member(viewer.id)}>{t('See it as others do')}</a>
        </div>
      </Form>
    </>
  );
}
