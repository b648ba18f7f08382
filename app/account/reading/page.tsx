import type { ReactNode } from 'react';
import { AccountTabs } from '@/components/account/account-tabs';
import { viewerOrLogin } from '@/components/account/viewer';
import { muteAction, preferencesAction } from '@/components/profile/actions';
import { privatePage } from '@/components/site/metadata';
import { Author } from '@/components/ui/author';
import { Done } from '@/components/confirmation/done';
import { Select } from '@/components/form/fields';
import { Form } from '@/components/form/form';
import { Options } from '@/components/form/options';
import { LanguageOptions } from '@/components/ui/language-options';
import { Problem } from '@/components/ui/problem';
import { type QueryProps } from '@/components/ui/route';
import { loadMutedMembers } from '@/lib/accounts/mute';
import { THEMES } from '@/lib/accounts/preferences';
import { t } from '@/lib/core/language/translate';
import { paths } from '@/lib/core/urls/paths';
import { sortName, SORTS } from '@/lib/thread/tree/order';

export const generateMetadata = privatePage(() => t('Reading'));

const THEME_NAMES = {
  system: () => t('As the system', { $context: 'theme' }),
  light: () => t('Light', { $context: 'theme' }),
  dark: () => t('Dark', { $context: 'theme' }),
};

export default async function ReadingPage({ searchParams }: QueryProps): Promise<ReactNode> {
  const viewer = await viewerOrLogin();
  const muted = await loadMutedMembers(viewer);
  if (!muted.ok) return <Problem refusal={muted} />;
  return (
    <>
      <AccountTabs viewer={viewer} />
      <h1>{t('Reading')}</h1>
      <Done query={await searchParams} />
      <Form action={preferencesAction} className="narrow">
        <Select
          name="language"
          label={t('Language')}
          hint={t('It is also the language of your mail.')}
          defaultValue={viewer.language ?? ''}
        >
          <option value="">{t('As the site', { $context: 'language' })}</option>
          <LanguageOptions />
        </Select>
        <Select name="theme" label={t('Theme')} defaultValue={viewer.theme}>
          <Options values={THEMES} labelOf={(theme) => THEME_NAMES[theme]()} />
        </Select>
        <Select name="sort" label={t('Default order of comments')} defaultValue={viewer.defaultSort}>
          <Options values={SORTS} labelOf={sortName} />
        </Select>
        <button>{t('Save choices')}</button>
      </Form>
      <h2>{t('Muted members')}</h2>
      <Form action={muteAction} className="narrow">
        <input type="hidden" name="back" value={paths.accountReading()} />
        {muted.value.map((person) => (
          <p key={person.id} className="card meta">
            <Author person={person} />
            <button
              name="unmute"
              value={person.id ?? 0}
              className="link"
              aria-label={t('Unmute {name}', { name: person.name })}
            >
              {t('Unmute')}
            </button>
          </p>
        ))}
      </Form>
      {muted.value.length === 0 && (
        <p className="quiet">
          {t('Nobody. Mute someone from their profile or a comment’s menu, and what they write is folded away.')}
        </p>
      )}
    </>
  );
}
