import { z } from 'zod';
import { reader } from '@/db/connection';
import type { Db } from '@/db/engine';
import { readSettings } from '@/db/settings';
import { ROLES } from '@/db/vocabulary';
import { IMAGE_NAME } from '../images/name';
import { ENGLISH } from '../language/translate';
import { storable } from '../text';
import { DEFAULT_ACCENT, hexColor } from './accent';
import { ORIGIN } from './config';
import { parseLink } from './links';

function wholeNumber(label: string, least: number, most: number): z.ZodNumber {
  const error = `${label} must be a whole number from ${least} to ${most.toLocaleString('en')}.`;
  return z.number(error).int(error).min(least, error).max(most, error);
}

/** The value goes into a response header, so only a plain scheme, host and port are accepted. */
const EMBED_ORIGIN = z.string().transform((text, context) => {
  const origin = ORIGIN.safeParse(text).data ?? '';
  if (/^https?:\/\/[a-z\d.-]+(:\d+)?$/.test(origin)) return origin;
  context.addIssue(`“${text}” is not an origin. Write it like https://blog.example.com, with no path.`);
  return z.NEVER;
});

const COLOR = z.string().transform((text, context) => {
  // Settings are parsed on every request, and what is stored is in this form already.
  const hex = /^#[\da-f]{6}$/.test(text) ? text : text.trim() === '' ? DEFAULT_ACCENT : hexColor(text.slice(0, 100));
  if (hex) return hex;
  context.addIssue(`The accent colour is not a colour. Write it like ${DEFAULT_ACCENT}.`);
  return z.NEVER;
});

const PICTURE = z
  .object({
    name: z.string().regex(IMAGE_NAME),
    width: z.int(),
    height: z.int(),
    tone: z.enum(['dark', 'light']).optional(),
  })
  .nullable();

function links(where: string, most: number): z.ZodArray<z.ZodString> {
  const error = ({ input }: { input?: unknown }): string =>
    `“${String(input).slice(0, 80)}” is not a link. Write a label of up to 40 characters and then a URL, like: Blog https://example.com`;
  return z.array(z.string().refine(parseLink, { error })).max(most, `The limit is ${most} links in the ${where}.`);
}

function longText(label: string, most: number): z.ZodString {
  return z
    .string()
    .overwrite(storable)
    .trim()
    .max(most, `${label} a limit of ${most.toLocaleString('en')} characters.`);
}

/** What admins can change. For minutes and days, 0 means no limit. */
export const SETTINGS = z.object({
  siteName: z
    .string()
    .trim()
    .min(1, 'The site name is empty.')
    .max(80, 'The site name has a limit of 80 characters.')
    .default('Thicket'),
  description: z.string().trim().max(300, 'The description has a limit of 300 characters.').default(''),
  // A language whose catalogue has gone must not make the stored settings unreadable, so `changeSettings` checks this.
  language: z.string().default(ENGLISH),
  rules: longText('The rules have', 20_000).default(''),
  logo: PICTURE.default(null),
  icon: PICTURE.default(null),
  accentColor: COLOR.default(DEFAULT_ACCENT),
  mastheadLinks: links('masthead', 6).default([]),
  footerLinks: links('footer', 12).default([]),
  customCss: longText('The custom CSS has', 50_000).default(''),
  firstSteps: z.enum(['shown', 'hidden']).default('shown'),
  signUp: z.enum(['open', 'closed']).default('open'),
  signInLinks: z.enum(['on', 'off']).default('on'),
  staffSecondFactor: z.enum(['optional', 'required']).default('optional'),
  guestComments: z.enum(['off', 'moderated', 'open']).default('off'),
  postingRole: z.enum(ROLES).default('member'),
  premoderation: z.enum(['off', 'first', 'all']).default('off'),
  editMinutes: wholeNumber('The edit window', 0, 1_000_000).default(0),
  downVotes: z.boolean().default(true),
  maths: z.enum(['off', 'on']).default('off'),
  imageRole: z.enum([...ROLES, 'nobody']).default('member'),
  imagesPerDay: wholeNumber('Images a day', 1, 10_000).default(30),
  newMemberImages: z.enum(['held', 'shown']).default('held'),
  closeAfterDays: wholeNumber('The days until a thread closes', 0, 36_500).default(0),
  eraseAfterDays: wholeNumber('The days until deleted text is erased', 1, 36_500).default(30),
  heldWords: z
    .array(z.string().max(100, 'A held word or phrase has a limit of 100 characters.'))
    .max(1_000, 'The limit is 1,000 held words.')
    .default([]),
  embedOrigins: z.array(EMBED_ORIGIN).max(50, 'The limit is 50 embedding sites.').default([]),
  commentsPerMinute: wholeNumber('Comments a minute', 1, 100_000).default(10),
  signInFailures: wholeNumber('Failed sign-ins', 1, 10_000).default(10),
  signUpsPerHour: wholeNumber('Sign-ups an hour', 1, 100_000).default(20),
  heavyRequestsPerMinute: wholeNumber('Searches, filters, previews and downloads a minute', 1, 1_000_000).default(120),
});

export type Settings = z.infer<typeof SETTINGS>;

export async function loadSettings(db: Db = reader()): Promise<Settings> {
  return SETTINGS.parse(await readSettings(db));
}
