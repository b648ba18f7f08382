// The settings form as data, so that one list both shows the form and reads it.
import type { SettingChanges } from '@/lib/site/change-settings';
import type { Settings } from '@/lib/site/settings';
import { takePicture } from '../ui/files';
import { field } from '../ui/respond';

export type SettingField = { name: keyof Settings; label: string; hint?: string } & (
  | { kind: 'text' | 'number' | 'color' | 'lines' | 'prose' | 'code' | 'picture' | 'switch' }
  | { kind: 'choice'; choices: Record<string, string> }
);

export const SETTING_GROUPS: Record<string, SettingField[]> = {
  Site: [
    { name: 'siteName', label: 'Site name', kind: 'text' },
    { name: 'description', label: 'Description', kind: 'text', hint: 'Shown on the front page and to search engines.' },
    {
      name: 'rules',
      label: 'Rules',
      kind: 'prose',
      hint: 'In Markdown. They stand on the About page, and sign-up, the footer and the flag form link to them.',
    },
    {
      name: 'mastheadLinks',
      label: 'Links in the masthead',
      kind: 'lines',
      hint: 'One a line, a label and then a URL: Blog https://example.com. Those that find no room go into a menu.',
    },
    {
      name: 'footerLinks',
      label: 'Links in the footer',
      kind: 'lines',
      hint: 'The same. A path works too, as it stands in the address bar: Privacy /posts/2',
    },
    {
      name: 'firstSteps',
      label: 'First steps on the overview',
      kind: 'choice',
      choices: { shown: 'Shown until they are done', hidden: 'Hidden' },
    },
  ],
  Look: [
    {
      name: 'accentColor',
      label: 'Accent colour',
      kind: 'color',
      hint: 'For links and buttons. It is made darker or lighter where it would be hard to read.',
    },
    {
      name: 'logo',
      label: 'Logo',
      kind: 'picture',
      hint: 'It stands beside the site’s name. A wide one takes the name’s place.',
    },
    { name: 'icon', label: 'Icon', kind: 'picture', hint: 'A square, for browser tabs and home screens.' },
    {
      name: 'customCss',
      label: 'Custom CSS',
      kind: 'code',
      hint: 'For the site and its embeds, but not for the admin, account and sign-in pages. Try :root { --font: Georgia, serif }',
    },
  ],
  'Taking part': [
    {
      name: 'signUp',
      label: 'Sign-up',
      hint: 'While it is closed, people can join by an invitation. Make one under Members.',
      kind: 'choice',
      choices: { open: 'Open', closed: 'Closed' },
    },
    {
      name: 'guestComments',
      label: 'Guest comments',
      hint: 'A guest gives only a name, and needs no account.',
      kind: 'choice',
      choices: { off: 'Off', moderated: 'Held until one of the guest’s is approved', open: 'Open' },
    },
    {
      name: 'postingRole',
      label: 'Who may write posts',
      kind: 'choice',
      choices: { member: 'All members', moderator: 'Moderators and admins', admin: 'Admins' },
    },
  ],
  'Signing in': [
    {
      name: 'staffSecondFactor',
      label: 'A second factor for moderators and admins',
      hint: 'Whoever has none is an ordinary member until they add one, and so are their API tokens. Add your own first, under your account.',
      kind: 'choice',
      choices: { optional: 'Optional', required: 'Required' },
    },
    {
      name: 'signInLinks',
      label: 'Signing in by a mailed link',
      hint: 'It is offered only if the site sends mail and takes passwords.',
      kind: 'choice',
      choices: { on: 'On', off: 'Off' },
    },
  ],
  Threads: [
    { name: 'editMinutes', label: 'Edit window, in minutes', kind: 'number', hint: '0 means no limit.' },
    { name: 'closeAfterDays', label: 'Days until a thread closes', kind: 'number', hint: '0 means never.' },
    { name: 'downVotes', label: 'Allow down votes', kind: 'switch' },
  ],
  Writing: [
    {
      name: 'maths',
      label: 'Maths between dollar signs',
      hint: 'A change also applies to the texts that are there already.',
      kind: 'choice',
      choices: { off: 'Off', on: 'On' },
    },
    {
      name: 'imageRole',
      label: 'Who may upload images',
      hint: 'Guests never may.',
      kind: 'choice',
      choices: { member: 'All members', moderator: 'Moderators and admins', admin: 'Admins', nobody: 'Nobody' },
    },
    { name: 'imagesPerDay', label: 'Images a day, per member', kind: 'number' },
    {
      name: 'newMemberImages',
      label: 'A new member’s comment or post with an image',
      hint: 'A member is new for three days, and until readers can see a comment or post of theirs.',
      kind: 'choice',
      choices: { held: 'Waits for a moderator', shown: 'Shows at once' },
    },
  ],
  Moderation: [
    {
      name: 'premoderation',
      label: 'Pre-moderation',
      hint: 'This and held words apply to comments and to posts.',
      kind: 'choice',
      choices: { off: 'Off', first: 'A member’s first comment or post', all: 'All comments and posts' },
    },
    {
      name: 'heldWords',
      label: 'Held words',
      kind: 'lines',
      hint: 'One word or phrase a line. A comment or post that has one waits in the queue.',
    },
    {
      name: 'eraseAfterDays',
      label: 'Days until deleted text is erased',
      kind: 'number',
      hint: 'Until then, a delete can be undone.',
    },
  ],
  Embedding: [
    {
      name: 'embedOrigins',
      label: 'Sites that may embed threads',
      kind: 'lines',
      hint: 'One origin a line, such as https://blog.example.com',
    },
  ],
  'Rate limits': [
    {
      name: 'commentsPerMinute',
      label: 'Comments a minute, per member',
      kind: 'number',
      hint: 'Guests share this limit with all guests at their IP address.',
    },
    { name: 'signInFailures', label: 'Failed sign-ins in 10 minutes, per account and IP address', kind: 'number' },
    { name: 'signUpsPerHour', label: 'Sign-ups an hour, per IP address', kind: 'number' },
    {
      name: 'heavyRequestsPerMinute',
      label: 'Searches, filters, previews and downloads a minute',
      kind: 'number',
      hint: 'Per member, or per IP address for readers who are signed out.',
    },
  ],
};

function valueOf({ name, kind }: SettingField, form: FormData): unknown {
  const text = field(form, name);
  if (kind === 'switch') return form.has(name);
  if (kind === 'number') return text.trim() === '' ? NaN : Number(text);
  return kind === 'lines' ? text.split('\n').flatMap((line) => line.trim() || []) : text;
}

export async function settingsIn(form: FormData): Promise<SettingChanges> {
  const pictures = { logo: await takePicture(form, 'logo'), icon: await takePicture(form, 'icon') };
  // A form loaded before an upgrade lacks the newer settings, so missing fields stay unchanged. Switches are always
  // read, because browsers omit an unticked checkbox.
  const fields = Object.values(SETTING_GROUPS)
    .flat()
    .filter(({ name, kind }) => kind === 'switch' || form.has(name));
  return { ...Object.fromEntries(fields.map((setting) => [setting.name, valueOf(setting, form)])), ...pictures };
}
