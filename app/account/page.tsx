import type { ReactNode } from 'react';
import { changeNameAction, changePasswordAction, signOutEverywhereAction } from '@/components/account/actions';
import { CurrentPasswordField, NameField, NewPasswordField } from '@/components/account/credential-fields';
import { viewerOrLogin } from '@/components/account/viewer';
import { privateMetadata } from '@/components/site/metadata';
import { Done } from '@/components/ui/done';
import { Form } from '@/components/ui/form';
import type { QueryProps } from '@/components/ui/route';

export const metadata = privateMetadata('Your account');

export default async function AccountPage({ searchParams }: QueryProps): Promise<ReactNode> {
  const viewer = await viewerOrLogin();
  return (
    <div className="narrow">
      <h1>Your account</h1>
      <Done query={await searchParams} />
      {viewer.ban && <p className="aside">{viewer.ban}</p>}
      <p className="meta">
        <span className="tag">{viewer.role}</span>
        <a href={`/members/${viewer.id}`}>Your profile</a>
        <a href="/drafts">Drafts</a>
      </p>
      <Form action={changeNameAction}>
        <NameField name={viewer.name} />
        <button>Change name</button>
      </Form>

      <h2>Password</h2>
      <Form action={changePasswordAction}>
        <CurrentPasswordField />
        <NewPasswordField label="New password" />
        <button>Change password</button>
      </Form>

      <h2>Sessions</h2>
      <Form action={signOutEverywhereAction}>
        <button className="plain">Sign out everywhere</button>
      </Form>

      <h2>Your data</h2>
      <p className="buttons">
        <a href="/account/download">Download all that you wrote</a>
        <a href="/account/delete">Delete your account…</a>
      </p>
    </div>
  );
}
