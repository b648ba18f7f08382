import type { ReactNode } from 'react';
import { loadSessions, type ListedSession } from '@/lib/accounts/session-list';
import type { Viewer } from '@/lib/accounts/viewer';
import { Form } from '../ui/form';
import { Time } from '../ui/time';
import { endSessionAction } from './actions';
import { sessionToken } from './session-cookie';

const METHODS: Record<NonNullable<ListedSession['method']>, string> = {
  password: 'with a password',
  provider: 'through a provider',
  link: 'by a mailed link',
  passkey: 'with a passkey',
  frame: 'under an article',
  guest: 'as a guest',
  host: 'by an article’s site',
};

function deviceOf({ browser, system }: ListedSession): string {
  return `${browser ?? 'An unknown browser'}${system ? ` on ${system}` : ''}`;
}

export async function SessionList({ viewer }: { viewer: Viewer }): Promise<ReactNode> {
  const sessions = await loadSessions(viewer, await sessionToken());
  if (!sessions.ok) return null;
  return (
    <Form action={endSessionAction}>
      {sessions.value.map((session) => (
        <p key={session.id} className="card meta">
          <bdi className="u">{deviceOf(session)}</bdi>
          {session.createdAt && (
            <span>
              signed in {session.method && METHODS[session.method]} <Time at={session.createdAt} />
            </span>
          )}
          {session.isCurrent ? (
            <span className="tag accent">this browser</span>
          ) : (
            <button
              name="session"
              value={session.id}
              className="link"
              aria-label={`End the session of ${deviceOf(session)}`}
            >
              End
            </button>
          )}
        </p>
      ))}
    </Form>
  );
}
