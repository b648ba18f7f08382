// The settings form as data, so that one list both shows the form and reads it.
import { createHash } from 'node:crypto';
import { t } from '@/lib/core/language/translate';
import type { SettingChanges } from '@/lib/site/change-settings';
import type { Settings } from '@/lib/core/settings/settings';
import { takePicture } from '../form/files';
import { field } from '../form/respond';

export type SettingField = { name: keyof Settings; label: string; hint?: string } & (
  | { kind: 'text' | 'number' | 'color' | 'lines' | 'prose' | 'code' | 'picture' | 'switch' | 'language' }
  | { kind: 'choice'; choices: Record<string, string> }
);

interface SettingGroup {
  /** The anchor that links lead to. */
  id: string;
  title: string;
  fields: SettingField[];
}

export function settingGroups(): SettingGroup[] {
  return [
    {
      id: 'site',
      title: t('Site'),
      fields: [
        { name: 'siteName', label: t('Site name'), kind: 'text' },
        {
          name: 'description',
          label: t('Description'),
          kind: 'text',
          hint: t('Shown on the front page and to search engines.'),
        },
        {
          name: 'language',
          label: t('Language'),
          kind: 'language',
          hint: t('Members can choose their own. Search finds other forms of a word in this language.'),
        },
        {
          name: 'rules',
          label: t('Rules'),
          kind: 'prose',
          hint: t('In Markdown. They stand on the About page, and sign-up, the footer and the flag form link to them.'),
        },
        {
          name: 'mastheadLinks',
          label: t('Links in the masthead'),
          kind: 'lines',
          hint: t(
            'One a line, a label and then a URL: Blog https://example.com. Those that find no room go into a menu.',
          ),
        },
        {
          name: 'footerLinks',
          label: t('Links in the footer'),
          kind: 'lines',
          hint: t('The same. A path works too, as it stands in the address bar: Privacy /posts/2'),
        },
        {
          name: 'firstSteps',
          label: t('First steps on the overview'),
          kind: 'choice',
          choices: {
            shown: t('Shown until they are done'),
            hidden: t('Hidden', { $context: 'the list of first steps' }),
          },
        },
      ],
    },
    {
      id: 'look',
      title: t('Look', { $context: 'noun: the appearance of the site' }),
      fields: [
        {
          name: 'accentColor',
          label: t('Accent colour'),
          kind: 'color',
          hint: t('For links and buttons. It is made darker or lighter where it would be hard to read.'),
        },
        {
          name: 'logo',
          label: t('Logo'),
          kind: 'picture',
          hint: t('It stands beside the site’s name. A wide one takes the name’s place.'),
        },
        { name: 'icon', label: t('Icon'), kind: 'picture', hint: t('A square, for browser tabs and home screens.') },
        {
          name: 'customCss',
          label: t('Custom CSS'),
          kind: 'code',
          hint: t('For the site and its embeds, but not for the admin, account and sign-in pages. Try {example}', {
            example: ':root { --font: Georgia, serif }',
          }),
        },
      ],
    },
    {
      id: 'taking-part',
      title: t('Taking part'),
      fields: [
        {
          name: 'signUp',
          label: t('Sign-up'),
          hint: t('While it is closed, people can join by an invitation. Make one under Members.'),
          kind: 'choice',
          choices: {
            open: t('Open', { $context: 'who may take part: anyone' }),
            closed: t('Closed', { $context: 'sign-up' }),
          },
        },
        {
          name: 'guestComments',
          label: t('Guest comments'),
          hint: t('A guest gives only a name, and needs no account.'),
          kind: 'choice',
          choices: {
            off: t('Off', { $context: 'a setting' }),
            moderated: t('Held until one of the guest’s is approved'),
            open: t('Open', { $context: 'who may take part: anyone' }),
          },
        },
        {
          name: 'postingRole',
          label: t('Who may write posts'),
          kind: 'choice',
          choices: { member: t('All members'), moderator: t('Moderators and admins'), admin: t('Admins') },
        },
      ],
    },
    {
      id: 'signing-in',
      title: t('Signing in'),
      fields: [
        {
          name: 'staffSecondFactor',
          label: t('A second factor for moderators and admins'),
          hint: t(
            'Whoever has none is an ordinary member until they add one, and so are their API tokens. Add your own first, under your account.',
          ),
          kind: 'choice',
          choices: {
            optional: t('Optional', { $context: 'a second factor' }),
            required: t('Required', { $context: 'a second factor' }),
          },
        },
        {
          name: 'signInLinks',
          label: t('Signing in by a mailed link'),
          hint: t('It is offered only if the site sends mail and takes passwords.'),
          kind: 'choice',
          choices: { on: t('On', { $context: 'a setting' }), off: t('Off', { $context: 'a setting' }) },
        },
      ],
    },
    {
      id: 'threads',
      title: t('Threads'),
      fields: [
        { name: 'editMinutes', label: t('Edit window, in minutes'), kind: 'number', hint: t('0 means no limit.') },
        { name: 'closeAfterDays', label: t('Days until a thread closes'), kind: 'number', hint: t('0 means never.') },
        { name: 'downVotes', label: t('Allow down votes'), kind: 'switch' },
      ],
    },
    {
      id: 'writing',
      title: t('Writing', { $context: 'a group of settings' }),
      fields: [
        {
          name: 'maths',
          label: t('Maths between dollar signs'),
          hint: t('A change also applies to the texts that are there already.'),
          kind: 'choice',
          choices: { off: t('Off', { $context: 'a setting' }), on: t('On', { $context: 'a setting' }) },
        },
        {
          name: 'imageRole',
          label: t('Who may upload images'),
          hint: t('Guests never may.'),
          kind: 'choice',
          choices: {
            member: t('All members'),
            moderator: t('Moderators and admins'),
            admin: t('Admins'),
            nobody: t('Nobody'),
          },
        },
        { name: 'imagesPerDay', label: t('Images a day, per member'), kind: 'number' },
        {
          name: 'newMemberImages',
          label: t('A new member’s comment or post with an image'),
          hint: t('A member is new for three days, and until readers can see a comment or post of theirs.'),
          kind: 'choice',
          choices: { held: t('Waits for a moderator'), shown: t('Shows at once') },
        },
      ],
    },
    {
      id: 'moderation',
      title: t('Moderation'),
      fields: [
        {
          name: 'premoderation',
          label: t('Pre-moderation'),
          hint: t('This and held words apply to comments and to posts.'),
          kind: 'choice',
          choices: {
            off: t('Off', { $context: 'a setting' }),
            first: t('A member’s first comment or post'),
            all: t('All comments and posts'),
          },
        },
        {
          name: 'heldWords',
          label: t('Held words'),
          kind: 'lines',
          hint: t('One word or phrase a line. A comment or post that has one waits in the queue.'),
        },
        {
          name: 'eraseAfterDays',
          label: t('Days until deleted text is erased'),
          kind: 'number',
          hint: t('Until then, a delete can be undone.'),
        },
      ],
    },
    {
      id: 'embedding',
      title: t('Embedding'),
      fields: [
        {
          name: 'embedOrigins',
          label: t('Sites that may embed threads'),
          kind: 'lines',
          hint: t('One origin a line, such as https://blog.example.com'),
        },
      ],
    },
    {
      id: 'rate-limits',
      title: t('Rate limits'),
      fields: [
        {
          name: 'commentsPerMinute',
          label: t('Comments a minute, per member'),
          kind: 'number',
          hint: t('Guests share this limit with all guests at their IP address.'),
        },
        {
          name: 'signInFailures',
          label: t('Failed sign-ins in 10 minutes, per account and IP address'),
          kind: 'number',
        },
        { name: 'signUpsPerHour', label: t('Sign-ups an hour, per IP address'), kind: 'number' },
        {
          name: 'heavyRequestsPerMinute',
          label: t('Searches, filters, previews and downloads a minute'),
          kind: 'number',
          hint: t('Per member, or per IP address for readers who are signed out.'),
        },
      ],
    },
  ];
}

function valueOf({ name, kind }: SettingField, form: FormData): unknown {
  const text = field(form, name);
  if (kind === 'switch') return form.has(name);
  if (kind === 'number') return text.trim() === '' ? NaN : Number(text);
  return kind === 'lines' ? text.split('\n').flatMap((line) => line.trim() || []) : text;
}

/** The hidden field that holds a `fingerprint` of each setting as the form showed it. */
export const SHOWN_FIELD = 'shown';

/**
 * A hash of a setting's value. Line breaks are normalised, because browsers rewrite them or drop them from a one-line
 * field.
 */
function fingerprint({ name, kind }: SettingField, value: unknown): string {
  const lines = (Array.isArray(value) ? value : [value])
    .map(String)
    .join('\n')
    .trim()
    .split(/\r\n?|\n/);
  const text = lines.join(kind === 'text' ? '' : '\n');
  return `${name}:${createHash('sha256').update(text).digest('base64url').slice(0, 11)}`;
}

function allFields(): SettingField[] {
  return settingGroups().flatMap((group) => group.fields);
}

export function fingerprintsOf(settings: Settings): string {
  return allFields()
    .map((setting) => fingerprint(setting, settings[setting.name]))
    .join(' ');
}

/** Only the fields that were changed in the form, so that an older tab does not reset what has been saved since. */
export async function settingsIn(form: FormData): Promise<SettingChanges> {
  const pictures = { logo: await takePicture(form, 'logo'), icon: await takePicture(form, 'icon') };
  // A form loaded before an upgrade lacks the newer settings, so missing fields stay unchanged. Switches are always
  // read, because browsers omit an unticked checkbox.
  const sent = allFields().filter(({ name, kind }) => kind === 'switch' || form.has(name));
  const shown = field(form, SHOWN_FIELD).split(' ');
  const changed = sent.filter((setting) => !shown.includes(fingerprint(setting, valueOf(setting, form))));
  return { ...Object.fromEntries(changed.map((setting) => [setting.name, valueOf(setting, form)])), ...pictures };
}
