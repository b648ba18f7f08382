import type { ReactNode } from 'react';
import { EmailField } from '@/components/account/credential-fields';
import { forgotPasswordAction } from '@/components/mail/actions';
import { privateMetadata } from '@/components/site/metadata';
import { Form } from '@/components/ui/form';
import { NotFound } from '@/components/ui/problem';
import { takesPasswords } from '@/lib/accounts/providers';
import { sendsMail } from '@/lib/mail/enqueue';

export const metadata = privateMetadata('Lost password');

export default function ForgotPage(): ReactNode {
  if (!sendsMail() || !takesPasswords()) return <NotFound />;
  return (
    <div className="narrow">
      <h1>Lost password</h1>
      <Form action={forgotPasswordAction}>
        <EmailField />
        <button>Send me a link</button>
      </Form>
    </div>
  );
}
