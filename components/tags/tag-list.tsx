import type { ReactNode } from 'react';
import { t } from '@/lib/core/language/translate';
import type { Paged } from '@/lib/core/paging';
import { Pager } from '../ui/pager';
import { rich } from '../ui/rich';

interface Props {
  tags: Paged<{ name: string; postCount: number }>;
  /** The path of the list, for its pager. */
  path: string;
  hrefOf: (name: string) => string;
}

export function TagList({ tags, path, hrefOf }: Props): ReactNode {
  return (
    <>
      <p className="meta tags">
        {tags.items.map(({ name, postCount }) => (
          <a key={name} className="tag" href={hrefOf(name)}>
            <bdi>{name}</bdi> ·{' '}
            {rich('{count, plural, one {#<unseen> post</unseen>} other {#<unseen> posts</unseen>}}', {
              count: postCount,
              unseen: <span className="unseen" />,
            })}
          </a>
        ))}
      </p>
      {tags.items.length === 0 && (
        <p className="empty">{t('No tags here. A post gets them when it is written or edited.')}</p>
      )}
      <Pager of={tags} path={path} />
    </>
  );
}
