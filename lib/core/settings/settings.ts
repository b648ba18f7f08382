import * as z from 'zod';
import { reader } from '@/db/engine/connection';
import type { Db } from '@/db/engine/engine';
import { readSettings } from '@/db/queries/site/settings';
import { ROLES } from '@/db/vocabulary';
import { IMAGE_NAME } from '../urls/image-name';
import { ENGLISH, t } from '../language/translate';
import { storable } from '../input';
import { DEFAULT_ACCENT, hexColor } from './accent';
import { ORIGIN } from '../config/config';
import { parseLink } from './links';

/** The schema is built once, so each error is a function, which runs in the language of the request. */
function wholeNumber(min: number, max: number, message: (min: number, max: number) => string): z.ZodNumber {
  const fault = { error: () => message(min, max) };
  return z.number(fault).int(fault).min(min, fault).max(max, fault);
}

/** The value goes into a response header, so only a plain scheme, host and port are accepted. */
const EMBED_ORIGIN = z.string().transform((text, context) => {
  const origin = ORIGIN.safeParse(text).data ?? '';
  if (/^https?:\/\/[a-z\d.-]+(:\d+)?$/.test(origin)) return origin;
  context.addIssue(t('“{text}” is not an origin. Write it like https://blog.example.com, with no path.', { text }));
  return z.NEVER;
});

const COLOR = z.string().transform((text, context) => {
  // Settings are parsed on every request, so skip the colour parser for a stored value.
  const hex = /^#[\da-f]{6}$/.test(text) ? text : text.trim() === '' ? DEFAULT_ACCENT : hexColor(text.slice(0, 100));
  if (hex) return hex;
  context.addIssue(t('The accent colour is not a colour. Write it like {example}.', { example: DEFAULT_ACCENT }));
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

const LINK = z.string().refine(parseLink, {
  error: ({ input }) =>
    t('“{text}” is not a link. Write a label of up to 40 characters and then a URL, like: Blog https://example.com', {
      text: String(input).slice(0, 80),
    }),
});

const LONG_TEXT = z.string().overwrite(storable).trim();

/** What admins can change. For minutes and days, 0 means no limit. */
export const SETTINGS = z.object({
  siteName: z
    .string()
    .trim()
    .min(1, { error: () => t('The site name is empty.') })
    .max(80, { error: () => t('The site name has a limit of 80 characters.') })
    .default('Thicket'),
  description: z
    .string()
    .trim()
    .max(300, { error: () => t('The description has a limit of 300 characters.') })
    .default(''),
  // `changeSettings` validates the language. If this schema did, removing a catalogue would make the settings
  // unreadable.
  language: z.string().default(ENGLISH),
  rules: LONG_TEXT.max(20_000, { error: () => t('The rules have a limit of 20,000 characters.') }).default(''),
  logo: PICTURE.default(null),
  icon: PICTURE.default(null),
  accentColor: COLOR.default(DEFAULT_ACCENT),
  mastheadLinks: z
    .array(LINK)
    .max(6, { error: () => t('The limit is 6 links in the masthead.') })
    .default([]),
  footerLinks: z
    .array(LINK)
    .max(12, { error: () => t('The limit is 12 links in the footer.') })
    .default([]),
  customCss: LONG_TEXT.max(50_000, { error: () => t('The custom CSS has a limit of 50,000 characters.') }).default(''),
  firstSteps: z.enum(['shown', 'hidden']).default('shown'),
  signUp: z.enum(['open', 'closed']).default('open'),
  signInLinks: z.enum(['on', 'off']).default('on'),
  staffSecondFactor: z.enum(['optional', 'required']).default('optional'),
  guestComments: z.enum(['off', 'moderated', 'open']).default('off'),
  postingRole: z.enum(ROLES).default('member'),
  premoderation: z.enum(['off', 'first', 'all']).default('off'),
  editMinutes: wholeNumber(0, 1_000_000, (min, max) =>
    t('The edit window must be a whole number from {min, number} to {max, number}.', { min, max }),
  ).default(0),
  downVotes: z.boolean().default(true),
  maths: z.enum(['off', 'on']).default('off'),
  imageRole: z.enum([...ROLES, 'nobody']).default('member'),
  imagesPerDay: wholeNumber(1, 10_000, (min, max) =>
    t('Images a day must be a whole number from {min, number} to {max, number}.', { min, max }),
  ).default(30),
  newMemberImages: z.enum(['held', 'shown']).default('held'),
  closeAfterDays: wholeNumber(0, 36_500, (min, max) =>
    t('The days until a thread closes must be a whole number from {min, number} to {max, number}.', { min, max }),
  ).default(0),
  eraseAfterDays: wholeNumber(1, 36_500, (min, max) =>
    t('The days until deleted text is erased must be a whole number from {min, number} to {max, number}.', {
      min,
      max,
    }),
  ).default(30),
  heldWords: z
    .array(z.string().max(100, { error: () => t('A held word or phrase has a limit of 100 characters.') }))
    .max(1_000, { error: () => t('The limit is 1,000 held words.') })
    .default([]),
  embedOrigins: z
    .array(EMBED_ORIGIN)
    .max(50, { error: () => t('The limit is 50 embedding sites.') })
    .default([]),
  commentsPerMinute: wholeNumber(1, 100_000, (min, max) =>
    t('Comments a minute must be a whole number from {min, number} to {max, number}.', { min, max }),
  ).default(10),
  signInFailures: wholeNumber(1, 10_000, (min, max) =>
    t('Failed sign-ins must be a whole number from {min, number} to {max, number}.', { min, max }),
  ).default(10),
  signUpsPerHour: wholeNumber(1, 100_000, (min, max) =>
    t('Sign-ups an hour must be a whole number from {min, number} to {max, number}.', { min, max }),
  ).default(20),
  heavyRequestsPerMinute: wholeNumber(1, 1_000_000, (min, max) =>
    t(
      'Searches, filters, previews and downloads a minute must be a whole number from {min, number} to {max, number}.',
      { min, max },
    ),
  ).default(120),
});

export type Settings = z.infer<typeof SETTINGS>;

export async function loadSettings(db: Db = reader()): Promise<Settings> {
  return SETTINGS.parse(await readSettings(db));
}
