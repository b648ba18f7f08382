import { cache } from 'react';
import { loadSettings, type Settings } from '@/lib/core/settings/settings';

/** Read once for all the components of a page. */
export const siteSettings = cache((): Promise<Settings> => loadSettings());
