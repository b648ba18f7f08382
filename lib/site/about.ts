import { reader } from '@/db/engine/connection';
import { listStaff } from '@/db/queries/accounts/members';
import { memberAsPerson, type Person } from '../access/person';
import { prepareFor } from '../text/schedule';
import { loadSettings } from '../core/settings/settings';

export interface About {
  rulesHtml: string;
  /** Admins and moderators, unless their role is suspended. */
  staff: Person[];
}

/** The rules are rendered again only when they or the maths setting change. */
let cached = { key: '', html: '' };

export async function loadAbout(): Promise<About> {
  const { rules, maths } = await loadSettings();
  const key = rules && `${maths} ${rules}`;
  if (key !== cached.key)
    cached = { key, html: (await prepareFor(0, { body: rules, format: 'markdown', maths: maths === 'on' })).html };
  const rulesHtml = cached.html;
  const staff = await listStaff(reader());
  return { rulesHtml, staff: await Promise.all(staff.map(memberAsPerson)) };
}
