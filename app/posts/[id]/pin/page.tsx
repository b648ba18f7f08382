import type { ReactNode } from 'react';
import { viewerOrLogin } from '@/components/account/viewer';
import { pinPostAction } from '@/components/moderation/actions';
import { privatePage } from '@/components/site/metadata';
import { Hidden } from '@/components/ui/fields';
import { Form } from '@/components/ui/form';
import { Forbidden, NotFound } from '@/components/ui/problem';
import { idOf, type IdProps } from '@/components/ui/route';
import { t } from '@/lib/language/translate';
import { paths } from '@/lib/paths';
import { loadPostDetails } from '@/lib/posts/find';

export const generateMetadata = privatePage(() => t('Pin post'));

export default async function PinPostPage(props: IdProps): Promise<ReactNode> {
  const post = await loadPostDetails(await viewerOrLogin(), await idOf(props));
  if (!post) return <NotFound />;
  const [back, verb] = [paths.post(post.id), post.isPinned ? 'Unpin' : 'Pin'];
  if (!post.canModerate) return <Forbidden message="Only moderators can pin a post." back={back} />;
  return (
    <>
      <h1>{verb} this post?</h1>
      <p>
        While “<bdi>{post.title}</bdi>” is pinned, it stands at the top of the front page.
      </p>
      <Form action={pinPostAction}>
        <Hidden name="id" value={post.id} />
        <div className="buttons">
          <button name={verb.toLowerCase()}>{verb} post</button>
          <a href={back}>Cancel</a>
        </div>
      </Form>
    </>
  );
}
