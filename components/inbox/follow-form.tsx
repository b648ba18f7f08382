import type { ReactNode } from 'react';
import { t } from '@/lib/core/language/translate';
import type { FollowMode, FollowTarget } from '@/lib/comments/follow';
import { ButtonForm } from '../form/button-form';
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
  const titles = {
    follow: t('Every new comment here comes to your inbox'),
    mute: t('Nothing from here comes to your inbox'),
  };
  const buttons = (['follow', 'mute'] as const).map((own) => ({
    label: labels[mode === own ? (`un${own}` as const) : own],
    name: 'mode',
    value: mode === own ? 'none' : own,
    title: titles[own],
  }));
  return <ButtonForm action={followAction} className="meta follow" values={{ ...target, back }} buttons={buttons} />;
}
