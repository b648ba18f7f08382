import type { ReactNode } from 'react';
import { formatNumber } from '@/lib/core/language/format';
import { paths } from '@/lib/core/urls/paths';

interface Props {
  tags: string[];
  max?: number;
  arePublic: boolean;
}

/** Shows up to `max` tags. They are links only if the post is public, because only then do they have pages. */
export function TagLinks({ tags, max, arePublic }: Props): ReactNode {
  const shown = tags.slice(0, max);
  return (
    <>
      {shown.map((tag) => (
        <a
          key={tag}
          className="tag"
          href={arePublic ? paths.tag(tag) : undefined}
          rel={arePublic ? 'tag' : undefined}
          dir="auto"
        >
          {tag}
        </a>
      ))}
      {tags.length > shown.length && <span>+{formatNumber(tags.length - shown.length)}</span>}
    </>
  );
}
