import type { ReactNode } from 'react';
import { formatNumber } from '@/lib/core/language/format';
import { paths } from '@/lib/core/urls/paths';

/** `max` cuts a long list short. Tags have pages only once their post is public, so until then they are plain. */
export function TagLinks({
  tags,
  max,
  arePublic = true,
}: {
  tags: string[];
  max?: number;
  arePublic?: boolean;
}): ReactNode {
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
