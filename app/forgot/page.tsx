import type { ReactNode } from 'react';
import { forgotPasswordAction } from '@/components/mail/actions';
import { LinkRequest } from '@/components/mail/link-request';
import { privatePage } from '@/components/site/metadata';
import { NotFound } from '@/components/ui/problem';
import type { QueryProps } from '@/components/ui/route';
import { takesPasswords } from '@/lib/auth/providers';
import { t } from '@/lib/core/language/translate';
import { sendsMail } from '@/lib/notify/mail/enqueue';

export const generateMetadata = privatePage(() => t('Lost password'));

export default async function ForgotPage({ searchParams }: QueryProps): Promise<ReactNode> {
  if (!sendsMail() || !takesPasswords()) return <NotFound />;
  return (
    <LinkRequest title={t('Lost password')} step="reset" action={forgotPasswordAction} query={await searchParams} />
  );
}
