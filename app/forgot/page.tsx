import type { ReactNode } from 'react';
import { EmailField } from '@/components/account/credential-fields';
import { SignInReason } from '@/components/account/sign-in-reason';
import { forgotPasswordAction } from '@/components/mail/actions';
import { privateMetadata } from '@/components/site/metadata';
import { Hidden } from '@/components/ui/fields';
import { Form } from '@/components/ui/form';
import { NotFound } from '@/components/ui/problem';
import type { QueryProps } from '@/components/ui/route';
import { takesPasswords } from '@/lib/accounts/providers';
import { sendsMail } from '@/lib/mail/enqueue';
import { localPath, queryText } from '@/lib/url';

export const metadata = privateMetadata('Lost password');

export default async function ForgotPage({ searchParams }: QueryProps): Promise<ReactNode> {
  if (!sendsMail() || !takesPasswords()) return <NotFound />;
  const next = localPath(queryText(await searchParams, 'next'), '');
  return (
    <div className="narrow">
      <h1>Lost password</h1>
      <SignInReason next={next} verb="Set a new password" />
      <Form action={forgotPasswordAction}>
        <Hidden name="next" value={next} />
        <EmailField />
        <button>Send me a link</button>
      </Form>
    </div>
  );
}
