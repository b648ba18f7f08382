import type { ReactNode } from 'react';
import { t } from '@/lib/core/language/translate';
import { RulesLink } from '../site/rules-link';
import { Hidden, Input } from '../form/fields';
import { Form } from '../form/form';
import type { FormAction } from '../form/form-state';
import { SubmitOrCancel } from '../form/submit-or-cancel';
import { rich } from '../ui/rich';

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
      <RulesLink sentence={(a) => rich('Flag what breaks <a>the rules</a>.', { a })} />
      <Input
        name="reason"
        label={t('Reason')}
        hint={t('Only the moderators see this, and who sent it.')}
        required
        autoFocus
      />
      <SubmitOrCancel back={back}>{t('Send to the moderators')}</SubmitOrCancel>
    </Form>
  );
}
