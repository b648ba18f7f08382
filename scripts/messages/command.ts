// Brings locales/ up to date with the source, and lists what is left to do. An argument names a language to add.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { catalogueFile, languages, localesFolder } from '@/lib/core/language/catalogues';
import { ENGLISH } from '@/lib/core/language/translate';
import { catalogueOf, faultsOf } from './catalogue';
import { extractMessages } from './extract';

const MAX_LISTED = 20;

const { messages, faults } = extractMessages();
if (faults.length > 0) {
  console.error(faults.join('\n'));
  process.exit(1);
}
writeFileSync(join(localesFolder(), 'messages.pot'), catalogueOf(messages));

for (const language of new Set([...languages(), ...Intl.getCanonicalLocales(process.argv.slice(2))])) {
  if (language === ENGLISH) continue;
  const file = catalogueFile(language);
  const catalogue = catalogueOf(messages, language, existsSync(file) ? readFileSync(file, 'utf8') : undefined);
  writeFileSync(file, catalogue);
  const left = faultsOf(messages, language, catalogue);
  console.log(`locales/${language}.po: ${messages.size - left.length} of ${messages.size} messages`);
  for (const fault of left.slice(0, MAX_LISTED)) console.log(`  ${fault}`);
}
