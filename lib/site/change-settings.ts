import { transaction } from '@/db/engine/connection';
import { hasSecondFactor } from '@/db/queries/accounts/factors';
import { discardPicture } from '@/db/queries/site/images';
import { readSettings, writeSettings } from '@/db/queries/site/settings';
import { requireAdmin, type Actor } from '../access/viewer';
import { encodeImage, toneOf, type Encoded } from '../images/encode';
import { storePicture } from '../images/pictures';
import { isLanguage, languages } from '../core/language/catalogues';
import { AUTO } from '../core/language/choose';
import { t } from '../core/language/translate';
import { attempt, refuse, refuseWith, type Result } from '../core/use-case';
import { SETTINGS, type Settings } from '../core/settings/settings';

const PICTURE_SETTINGS = ['logo', 'icon'] as const;

/** A picture is given as the bytes of an image file, or as null to remove it. */
export type SettingChanges = Partial<
  Record<Exclude<keyof Settings, 'logo' | 'icon'>, unknown> & Record<'logo' | 'icon', Buffer | null>
>;

/** Changes the given settings and leaves the rest. */
export function changeSettings(actor: Actor, { logo, icon, ...changes }: SettingChanges): Promise<Result> {
  return attempt(async () => {
    requireAdmin(actor);
    const pictures = { logo: logo && (await prepare(logo, 'logo')), icon: icon && (await prepare(icon, 'icon')) };
    const tones = { logo: pictures.logo ? await toneOf(pictures.logo.data) : undefined, icon: undefined };
    await transaction(async (tx) => {
      const stored = await readSettings(tx);
      const parsed = SETTINGS.safeParse({ ...stored, ...changes }, { error: () => t('A setting is wrong.') });
      if (!parsed.success) {
        const [issue] = parsed.error.issues;
        refuse('invalid', issue?.message ?? t('A setting is wrong.'), issue?.path[0]?.toString());
      }
      // The form sends the stored language back even if its catalogue has been removed, so only a new one is checked.
      const isNewLanguage = changes.language !== undefined && changes.language !== stored.language;
      if (isNewLanguage && changes.language !== AUTO && !isLanguage(changes.language)) {
        const codes = [AUTO, ...languages()].join(', ');
        refuse('invalid', t('The language must be one of these: {codes}.', { codes }), 'language');
      }
      if (changes.staffSecondFactor === 'required' && !(await hasSecondFactor(tx, actor.id))) {
        refuse(
          'conflict',
          t('Add a second factor to your own account before you require one of all staff.'),
          'staffSecondFactor',
        );
      }
      const values = Object.fromEntries(Object.entries(parsed.data).filter(([name]) => name in changes));
      for (const name of PICTURE_SETTINGS) {
        const picture = pictures[name];
        if (picture === undefined) continue;
        await discardPicture(tx, parsed.data[name]?.name);
        values[name] = picture && { ...(await storePicture(tx, picture, null)), tone: tones[name] };
      }
      await writeSettings(tx, values);
    });
  });
}

async function prepare(file: Buffer, field: 'logo' | 'icon'): Promise<Encoded> {
  const result = await attempt(() => encodeImage(file, field));
  if (result.ok) return result.value;
  const refused = field === 'logo' ? t('The logo was refused.') : t('The icon was refused.');
  return refuseWith({ ...result, field, message: `${refused} ${result.message}` });
}
