import type { ReactNode } from 'react';
import { t } from '@/lib/core/language/translate';
import { MAX_TAGS_PER_POST } from '@/lib/core/limits';
import { Input } from '../form/fields';

export function TagsField({ tags = [] }: { tags?: string[] }): ReactNode {
  const hint = t('Optional. Up to {max, number}, with commas between them.', { max: MAX_TAGS_PER_POST });
  return <Input name="tags" label={t('Tags')} hint={hint} defaultValue={tags.join(', ')} autoCapitalize="none" />;
}
