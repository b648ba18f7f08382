import type { ReactNode } from 'react';
import type { Paged } from '@/lib/paging';
import { Pager } from '../ui/pager';

interface Props {
  tags: Paged<{ name: string; postCount: number }>;
  /** Of the list itself. */
  path: string;
  hrefOf: (name: string) => string;
}

export function TagList({ tags, path, hrefOf }: Props): ReactNode {
  return (
    <>
      <p className="meta tags">
        {tags.items.map(({ name, postCount }) => (
          <a key={name} className="tag" href={hrefOf(name)}>
            <bdi>{name}</bdi> · {postCount.toLocaleString('en')}
            <span className="unseen">{postCount === 1 ? ' post' : ' posts'}</span>
          </a>
        ))}
      </p>
      {tags.items.length === 0 && <p className="empty">No tags here. A post gets them when it is written or edited.</p>}
      <Pager of={tags} path={path} />
    </>
  );
}
