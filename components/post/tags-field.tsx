import type { ReactNode } from 'react';
import { TAGS_PER_POST } from '@/lib/limits';
import { Input } from '../ui/fields';

export function TagsField({ tags = [] }: { tags?: string[] }): ReactNode {
  const hint = `Optional. Up to ${TAGS_PER_POST}, with commas between them.`;
  return <Input name="tags" label="Tags" hint={hint} defaultValue={tags.join(', ')} autoCapitalize="none" />;
}
