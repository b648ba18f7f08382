// Error pages. Each sets the response's status. The script shows the `data-problem` text if it fetches a form and gets
// one of these instead.
import type { ReactNode } from 'react';
import { t } from '@/lib/core/language/translate';
import { paths } from '@/lib/core/urls/paths';
import { currentRequest } from '@/lib/core/request';
import type { Refusal } from '@/lib/core/use-case';
import { BackLink } from '../thread/place';
import { NothingHere } from './nothing-here';

export function NotFound({ message }: { message?: string }): ReactNode {
  currentRequest().status = 404;
  return <NothingHere message={message} />;
}

interface RefusedProps {
  title: string;
  message: string;
  back: string;
  leadsToPlace?: boolean;
}

function Refused({ title, message, back, leadsToPlace }: RefusedProps): ReactNode {
  const label = t('Go back to reading');
  return (
    <>
      <h1>{title}</h1>
      <p data-problem>{message}</p>
      <p>{leadsToPlace ? <BackLink href={back}>{label}</BackLink> : <a href={back}>{label}</a>}</p>
    </>
  );
}

export function Forbidden({ message, back = paths.home() }: { message: string; back?: string }): ReactNode {
  currentRequest().status = 403;
  return <Refused title={t('Not allowed')} message={message} back={back} leadsToPlace />;
}

/** `back` is a page that the limit does not apply to. */
export function TooManyRequests({ refusal, back }: { refusal: Refusal; back: string }): ReactNode {
  currentRequest().status = 429;
  return <Refused title={t('Too many requests')} message={refusal.message} back={back} />;
}

export function Problem({ refusal: { code, message } }: { refusal: Refusal }): ReactNode {
  return code === 'not-found' ? <NotFound message={message} /> : <Forbidden message={message} />;
}
