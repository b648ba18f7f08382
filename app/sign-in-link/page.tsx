import type { ReactNode } from 'react';
import { requestSignInLinkAction } from '@/components/mail/actions';
import { LinkRequest } from '@/components/mail/link-request';
import { privatePage } from '@/components/site/metadata';
import { NotFound } from '@/components/ui/problem';
import type { QueryProps } from '@/components/ui/route';
import { offersSignInLinks } from '@/lib/auth/sign-in-link';
import { t } from '@/lib/core/language/translate';

export const generateMetadata = privatePage(() => t('Sign in by mail'));

export default async function RequestSignInLinkPage({ searchParams }: QueryProps): Promise<ReactNode> {
  if (!(await offersSignInLinks())) return <NotFound />;
  return (
    <LinkRequest
      title={t('Sign in by mail')}
      step="sign-in"
      action={requestSignInLinkAction}
      query={await searchParams}
    />
  );
}
