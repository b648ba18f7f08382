'use client';

// The parts around a thread's comments that do not change with them.
import type { ComponentProps } from 'react';
import { Form } from '../form/form';
import type { FormAction } from '../form/form-state';
import { cachedPart } from '../ui/cached-part';
import { KeysDialog } from './keys-dialog';
import { ReloadOffer } from './slots';
import { FilterForm, SortTabs } from './toolbar';

export const Toolbar = cachedPart('toolbar', (props: ComponentProps<typeof FilterForm>) => (
  <div className="toolbar">
    <SortTabs {...props} />
    <FilterForm {...props} />
  </div>
));

interface ControlsProps {
  back: string;
  /** The ids of the forms that the viewer gets, for the buttons and links in the comments. */
  forms: ('vote' | 'mark')[];
  actions: Record<'vote' | 'mark', FormAction>;
}

export const ThreadControls = cachedPart('thread controls', ({ back, forms, actions }: ControlsProps) => (
  <>
    <template id="reload-offer">
      <ReloadOffer />
    </template>
    <KeysDialog />
    {forms.map((id) => (
      <Form key={id} action={actions[id]} id={id} isInPlace>
        <input type="hidden" name="back" value={back} />
      </Form>
    ))}
  </>
));
