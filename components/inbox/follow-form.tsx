import type { ReactNode } from 'react';
import type { FollowMode, FollowTarget } from '@/lib/notices/follow';
import { Form } from '../ui/form';
import { followAction } from './actions';

export function FollowForm({
  target,
  mode,
  back,
}: {
  target: FollowTarget;
  mode?: FollowMode;
  back: string;
}): ReactNode {
  const subject = 'postId' in target ? 'thread' : 'subthread';
  const button = (own: FollowMode, verb: string, title: string): ReactNode => (
    <button className="link" name="mode" value={mode === own ? 'none' : own} title={title}>
      {mode === own ? `Un${own}` : verb} {subject}
    </button>
  );
  return (
    <Form action={followAction} className="meta follow">
      {Object.entries({ ...target, back }).map(([name, value]) => (
        <input key={name} type="hidden" name={name} value={value} />
      ))}
      {button('follow', 'Follow', 'Every new comment here comes to your inbox')}
      {button('mute', 'Mute', 'Nothing from here comes to your inbox')}
    </Form>
  );
}
