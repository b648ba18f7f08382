// A new admin's checklist. Whether a step is done is derived from the site's state, and not stored.
import { reader } from '@/db/engine/connection';
import { postIdByKey } from '@/db/queries/transfer/imported';
import { hasOwnPost, SAMPLE_KEY } from '@/db/queries/transfer/whole-site';
import { findPostHead } from '@/db/queries/posts/posts';
import { isAdmin, type Actor } from '../access/viewer';
import { isTextPublic } from '../access/visibility';
import { DEFAULT_ACCENT } from '../core/settings/accent';
import { loadSettings, SETTINGS } from '../core/settings/settings';

export interface FirstSteps {
  isDone: Record<'name' | 'look' | 'rules' | 'content' | 'sample', boolean>;
  samplePostId?: number;
}

/** Returns undefined once all steps are done or the list is hidden, and for anyone but an admin. */
export async function loadFirstSteps(actor: Actor): Promise<FirstSteps | undefined> {
  const { firstSteps, siteName, logo, icon, accentColor, customCss, rules, embedOrigins } = await loadSettings();
  if (!isAdmin(actor) || firstSteps === 'hidden') return undefined;
  const sample = await findPostHead(reader(), (await postIdByKey(reader(), SAMPLE_KEY)) ?? 0);
  const isDone = {
    name: siteName !== SETTINGS.parse({}).siteName,
    look: Boolean(logo ?? icon) || accentColor !== DEFAULT_ACCENT || customCss !== '',
    rules: rules !== '',
    content: embedOrigins.length > 0 || (await hasOwnPost(reader())),
    sample: !sample || !isTextPublic(sample),
  };
  return Object.values(isDone).every(Boolean) ? undefined : { isDone, samplePostId: sample?.id };
}
