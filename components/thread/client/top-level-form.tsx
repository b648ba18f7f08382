'use client';

import type { ReactNode } from 'react';
import { ReplyForm } from '../../comment/comment-forms';
import { landOn } from './inline-panel';

export function TopLevelForm(props: { viewerId: number; postId: number }): ReactNode {
  return <ReplyForm {...props} onDone={(written, form) => landOn(written, form, () => form.reset())} />;
}
