import type { ReactNode } from 'react';
import { RulesLink } from '../site/rules-link';
import { Hidden, Input } from '../ui/fields';
import { Form } from '../ui/form';
import type { FormAction } from '../ui/form-state';

interface Props {
  action: FormAction;
  permalink: string;
  /** The id of the comment or the post. */
  id: number;
  back: string;
}

export function FlagForm({ action, permalink, id, back }: Props): ReactNode {
  return (
    <Form action={action} permalink={permalink}>
      <Hidden name="id" value={id} />
      <RulesLink lead="Flag what breaks" />
      <Input name="reason" label="Reason" hint="Only the moderators see this, and who sent it." required autoFocus />
      <div className="buttons">
        <button>Send to the moderators</button>
        <a href={back}>Cancel</a>
      </div>
    </Form>
  );
}
