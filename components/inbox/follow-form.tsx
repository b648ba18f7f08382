import type { ReactNode } from 'react';
import { t } from '@/lib/core/language/translate';
import type { FollowMode, FollowTarget } from '@/lib/comments/follow';
import { Form } from '../form/form';
import { followAction } from './actions';

const LABELS = {
  thread: () => ({
    follow: t('Follow thread'),
    unfollow: t('Unfollow thread'),
    mute: t('Mute thread'),
    unmute: t('Unmute thread'),
  }),
  subthread: () => ({
    follow: t('Follow subthread'),
    unfollow: t('Unfollow subthread'),
    mute: t('Mute subthread'),
    unmute: t('Unmute subthread'),
  }),
};

interface Props {
  target: FollowTarget;
  mode?: FollowMode;
  back: string;
}

export function FollowForm({ target, mode, back }: Props): ReactNode {
  const labels = LABELS['postId' in target ? 'thread' : 'subthread']();
  const button = (own: 'follow' | 'mute', title: string): ReactNode => (
    <button className="link" name="mode" value={mode === own ? 'none' : own} title={title}>
      {labels[mode === own ? (`un${own}` as const) : own]}
    </button>
  );
  return (
    <Form action={followAction} className="meta follow">
      {Object.entries({ ...target, back }).map(([name, value]) => (
        <input key={name} type="hidden" name={name} value={value} />
      ))}
      {button('follow', t('Every new comment here comes to your inbox'))}
      {button('mute', t('Nothing from here comes to your inbox'))}
    </Form>
  );
}
