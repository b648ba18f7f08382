import type { ReactNode } from 'react';
import { loadSessions, type ListedSession } from '@/lib/auth/session-list';
import type { Viewer } from '@/lib/access/viewer';
import { t } from '@/lib/core/language/translate';
import { Form } from '../form/form';
import { rich } from '../ui/rich';
import { Time } from '../ui/time';
import { endSessionAction } from './actions';
import { sessionToken } from './session-cookie';

const SIGNED_IN: Record<NonNullable<ListedSession['method']> | 'unknown', (ago: ReactNode) => ReactNode> = {
  password: (ago) => rich('signed in with a password {ago}', { ago }),
  provider: (ago) => rich('signed in through a provider {ago}', { ago }),
  link: (ago) => rich('signed in by a mailed link {ago}', { ago }),
  passkey: (ago) => rich('signed in with a passkey {ago}', { ago }),
  frame: (ago) => rich('signed in under an article {ago}', { ago }),
  guest: (ago) => rich('signed in as a guest {ago}', { ago }),
  host: (ago) => rich('signed in by an article’s site {ago}', { ago }),
  unknown: (ago) => rich('signed in {ago}', { ago }),
};

function deviceOf({ browser, system }: ListedSession): string {
  if (browser) return system ? t('{browser} on {system}', { browser, system }) : browser;
  return system ? t('An unknown browser on {system}', { system }) : t('An unknown browser');
}

function endLabel({ browser, system }: ListedSession): string {
  if (browser) {
    return system
      ? t('End the session of {browser} on {system}', { browser, system })
      : t('End the session of {browser}', { browser });
  }
  return system
    ? t('End the session of an unknown browser on {system}', { system })
    : t('End the session of an unknown browser');
}

export async function SessionList({ viewer }: { viewer: Viewer }): Promise<ReactNode> {
  const sessions = await loadSessions(viewer, await sessionToken());
  if (!sessions.ok) return null;
  return (
    <Form action={endSessionAction}>
      {sessions.value.map((session) => (
        <p key={session.id} className="card meta">
          <bdi className="u" translate="no">
            {deviceOf(session)}
          </bdi>
          {session.createdAt && <span>{SIGNED_IN[session.method ?? 'unknown'](<Time at={session.createdAt} />)}</span>}
          {session.isCurrent ? (
            <span className="tag accent">{t('this browser')}</span>
          ) : (
            <button name="session" value={session.id} className="link" aria-label={endLabel(session)}>
              {t('End', { $context: 'verb, of a session' })}
            </button>
          )}
        </p>
      ))}
    </Form>
  );
}
