import type { ReactNode } from 'react';
import type { Actor } from '@/lib/access/viewer';
import { t } from '@/lib/core/language/translate';
import { paths } from '@/lib/core/urls/paths';
import type { PostDetails } from '@/lib/posts/find';
import { Cancel, imagesFor } from '../comment/comment-forms';
import { Editor } from '../form/editor';
import { Hidden, Input, Honeypot } from '../form/fields';
import { Form } from '../form/form';
import { isAnsweringForm } from '../ui/route';
import { createPostAction, editPostAction } from './actions';
import { TagsField } from './tags-field';

interface Props {
  viewer: Actor;
  /** Left out for a new post. */
  id?: number;
  post?: PostDetails;
}

export async function PostForm({ viewer, id, post }: Props): Promise<ReactNode> {
  const source = post?.source;
  const isPublished = post !== undefined && !post.isDraft;
  return (
    <Form action={id ? editPostAction : createPostAction} permalink={id ? paths.editPost(id) : paths.newPost()}>
      <Hidden name="id" value={id} />
      <Hidden name="revision" value={source?.revision} />
      {post && <Hidden name="shownTags" value={post.tags.join(', ')} />}
      {source?.isHtml && <Hidden name="html" value="1" />}
      <Input
        name="title"
        label={t('Title')}
        defaultValue={post?.title}
        autoFocus={!id && !isAnsweringForm()}
        required
      />
      <Editor
        label={source?.isHtml ? t('Text (imported, so it is written in HTML)') : t('Text', { $context: 'noun' })}
        initial={source?.body}
        draftKey={viewer ? `draft:${viewer.id}:post:${id ?? 'new'}:${source?.revision ?? 0}` : undefined}
        rows={14}
        mentionsUrl={source?.isHtml ? undefined : paths.mentions({ post: id })}
        images={source?.isHtml ? undefined : await imagesFor(viewer, 'post')}
        fields={<TagsField tags={post?.tags} />}
        after={<Cancel to={id ? paths.post(id) : paths.home()} discards />}
      >
        {/* Enter presses the first button, so that button must not publish a draft. */}
        {post?.isDraft && (
          <button name="draft" value="1">
            {t('Save draft')}
          </button>
        )}
        <button className={post?.isDraft ? 'plain' : undefined}>
          {isPublished ? t('Save', { $context: 'store changes' }) : t('Publish')}
        </button>
        {!post?.isDraft && !post?.isDiscussed && (
          <button name="draft" value="1" className="plain">
            {isPublished ? t('Turn into a draft') : t('Save as draft')}
          </button>
        )}
      </Editor>
      <Honeypot />
    </Form>
  );
}
