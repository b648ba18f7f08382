import iconv from 'iconv-lite';
import * as z from 'zod';
import { typedWebUrl } from '../core/urls/url-key';
import { refuse } from '../core/use-case';

export const DATE_ORDERS = ['dmy', 'mdy', 'ymd'] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];

function isTimeZone(timeZone: string): boolean {
  try {
    return Boolean(new Intl.DateTimeFormat('en', { timeZone }));
  } catch {
    return false;
  }
}

const OPTIONS = z.object({
  dryRun: z.boolean().optional(),
  force: z.boolean().optional(),
  /** Such as "body=Message, parent_id=Answers". */
  map: z.string().optional(),
  dateOrder: z.enum(DATE_ORDERS, '--date-order must be dmy, mdy or ymd.').optional(),
  timeZone: z.string().refine(isTimeZone, '--time-zone must be a name such as Europe/Paris.').optional(),
  encoding: z
    .string()
    .refine((name): boolean => iconv.encodingExists(name), '--encoding must be a name such as windows-1251.')
    .optional(),
  source: z.string().optional(),
  siteUrl: z
    .string()
    .transform(typedWebUrl)
    .pipe(z.string('--site-url must be a URL such as https://blog.example.com.'))
    .optional(),
});

export type ImportOptions = z.infer<typeof OPTIONS>;

/** Options as they were typed, on a command line or in a form. */
export type TypedOptions = Partial<Record<keyof ImportOptions, string | boolean>>;

/** An empty option counts as unset. */
export function checkedOptions(typed: TypedOptions): ImportOptions {
  const given = Object.entries(typed)
    .map(([name, value]) => [name, typeof value === 'string' ? value.trim() : value])
    .filter(([, value]) => value);
  const parsed = OPTIONS.safeParse(Object.fromEntries(given));
  if (parsed.success) return parsed.data;
  const [issue] = parsed.error.issues;
  refuse('invalid', issue?.message ?? 'An option is wrong.', issue?.path[0]?.toString());
}
