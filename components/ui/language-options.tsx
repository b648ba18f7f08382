import type { ReactNode } from 'react';
import { languages } from '@/lib/core/language/catalogues';
import { nameOfLanguage } from '@/lib/core/language/format';

/** An option for each available language, named in that language so that its speakers can find it. */
export function LanguageOptions(): ReactNode {
  return languages().map((code) => (
    <option key={code} value={code} lang={code} translate="no">
      {nameOfLanguage(code)}
    </option>
  ));
}
