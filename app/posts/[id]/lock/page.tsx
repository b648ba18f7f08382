import type { ReactNode } from 'react';
import { viewerOrLogin } from '@/components/account/viewer';
import { lockPostAction } from '@/components/moderation/actions';
import { privatePage } from '@/components/site/metadata';
import { Hidden, Input } from '@/components/ui/fields';
import { Form } from '@/components/ui/form';
import { Forbidden, NotFound } from '@/components/ui/problem';
import { idOf, type IdProps } from '@/components/ui/route';
import { t } from '@/lib/language/translate';
import { paths } from '@/lib/paths';
import { loadPostDetails } from '@/lib/posts/find';

export const generateMetadata = privatePage(() => t('Lock thread'));

export default async function LockPostPage(props: IdProps): Promise<ReactNode> {
  const post = await loadPostDetails(await viewerOrLogin(), await idOf(props));
  if (!post) return <NotFound />;
  const back = paths.post(post.id);
  if (!post.canModerate) return <Forbidden message="Only moderators can lock a thread." back={back} />;
  const verb = post.isLocked ? 'Unlock' : 'Lock';
  return (
    <>
      <h1>{verb} this thread?</h1>
      <p>
        While “<bdi>{post.title}</bdi>” is locked, only moderators can comment or edit there.
      </p>
      <Form action={lockPostAction}>
        <Hidden name="id" value={post.id} />
        <Input name="reason" label="Reason" hint="Optional. It goes in the log." />
        <div className="buttons">
          <button name={verb.toLowerCase()}>{verb} thread</button>
          <a href={back}>Cancel</a>
        </div>
      </Form>
    </>
  );
}
