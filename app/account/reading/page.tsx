import type { ReactNode } from 'react';
import { AccountTabs } from '@/components/account/account-tabs';
import { viewerOrLogin } from '@/components/account/viewer';
import { muteAction, preferencesAction } from '@/components/profile/actions';
import { privatePage } from '@/components/site/metadata';
import { Author } from '@/components/ui/author';
import { Done } from '@/components/ui/done';
import { Select } from '@/components/ui/fields';
import { Form } from '@/components/ui/form';
import { Problem } from '@/components/ui/problem';
import { type QueryProps } from '@/components/ui/route';
import { loadMutedMembers } from '@/lib/accounts/mute';
import { THEMES } from '@/lib/accounts/preferences';
import { t } from '@/lib/language/translate';
import { paths } from '@/lib/paths';
import { SORTS } from '@/lib/thread/order';

export const generateMetadata = privatePage(() => t('Reading'));

const THEME_NAMES = { system: 'As the system', light: 'Light', dark: 'Dark' };

export default async function ReadingPage({ searchParams }: QueryProps): Promise<ReactNode> {
  const viewer = await viewerOrLogin();
  const muted = await loadMutedMembers(viewer);
  if (!muted.ok) return <Problem refusal={muted} />;
  return (
    <>
      <AccountTabs viewer={viewer} />
      <h1>Reading</h1>
      <Done query={await searchParams} />
      <Form action={preferencesAction} className="narrow">
        <Select name="theme" label="Theme" defaultValue={viewer.theme}>
          {THEMES.map((theme) => (
            <option key={theme} value={theme}>
              {THEME_NAMES[theme]}
            </option>
          ))}
        </Select>
        <Select name="sort" label="Default order of comments" defaultValue={viewer.defaultSort}>
          {SORTS.map((sort) => (
            <option key={sort}>{sort}</option>
          ))}
        </Select>
        <button>Save choices</button>
      </Form>
      <h2>Muted members</h2>
      <Form action={muteAction} className="narrow">
        <input type="hidden" name="back" value={paths.accountReading()} />
        {muted.value.map((person) => (
          <p key={person.id} className="card meta">
            <Author person={person} />
            <button name="unmute" value={person.id ?? 0} className="link" aria-label={`Unmute ${person.name}`}>
              Unmute
            </button>
          </p>
        ))}
      </Form>
      {muted.value.length === 0 && (
        <p className="quiet">
          Nobody. Mute someone from their profile or a comment’s menu, and what they write is folded away.
        </p>
      )}
    </>
  );
}
