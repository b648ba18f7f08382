import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { currentViewer } from '@/components/account/viewer';
import { Card } from '@/components/comment/card';
import { privateMetadata, publicMetadata } from '@/components/site/metadata';
import { Pager } from '@/components/ui/pager';
import { NotFound } from '@/components/ui/problem';
import { idOf, type IdProps, type QueryProps } from '@/components/ui/route';
import { Tabs } from '@/components/ui/tabs';
import { PostList } from '@/components/post/post-list';
import { ProfileHead } from '@/components/profile/profile-head';
import { Done } from '@/components/confirmation/done';
import { loadProfile } from '@/lib/accounts/profile';
import { t } from '@/lib/core/language/translate';
import { paths } from '@/lib/core/urls/paths';
import { queryChoice, queryPage } from '@/lib/core/urls/url';
import { loadPublicComments } from '@/lib/comments/list';
import { loadPosts } from '@/lib/posts/list';

export async function generateMetadata(props: IdProps): Promise<Metadata> {
  const member = await loadProfile(await idOf(props));
  if (!member) return privateMetadata(t('Not found'));
  const path = paths.member(member.id);
  return publicMetadata({
    title: member.name,
    description: t('Comments by {name}.', { name: member.name }),
    path,
    feed: paths.memberFeed(member.id),
  });
}

export default async function ProfilePage(props: IdProps & QueryProps): Promise<ReactNode> {
  const member = await loadProfile(await idOf(props));
  const [query, viewer] = [await props.searchParams, await currentViewer()];
  if (!member) return <NotFound />;
  const [path, page, show] = [paths.member(member.id), queryPage(query), queryChoice(query, 'show', ['posts'])];
  const posts = show && (await loadPosts(viewer, { authorId: member.id, page }));
  const comments = posts ? undefined : await loadPublicComments({ authorId: member.id }, page);
  const list = posts ?? comments ?? { items: [], page, hasMore: false };
  const tabs = [
    { name: t('Comments'), href: path, isCurrent: !show },
    { name: t('Posts'), href: paths.member(member.id, { show: 'posts' }), isCurrent: show === 'posts' },
  ];
  return (
    <>
      <Done query={query} />
      <ProfileHead member={member} viewer={viewer} />
      <Tabs label={t('What they wrote')} tabs={tabs} />
      {posts && <PostList posts={posts.items} />}
      {comments?.items.map((comment) => (
        <Card key={comment.id} comment={comment} />
      ))}
      {list.items.length === 0 && (
        <p className="empty">{t('Nothing here yet. The feed tells you of their next comment.')}</p>
      )}
      <Pager of={list} path={path} parameters={{ show }} />
    </>
  );
}
