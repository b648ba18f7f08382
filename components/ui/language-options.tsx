import type { ReactNode } from 'react';
import { languages } from '@/lib/core/language/catalogues';
import { nameOfLanguage } from '@/lib/core/language/format';

/** An option for each language on offer. Each is named in itself, so that its speakers find it on any page. */
export function LanguageOptions(): ReactNode {
  return languages().map((code) => (
    <option key={code} value={code} lang={code} translate="no">
      {nameOfLanguage(code)}
    </option>
  ));
}
