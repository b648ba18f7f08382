// Sessions, second factors, invitations and backups. Changes that require a password have no endpoint.
import * as z from 'zod';
import { SIGN_IN_METHODS } from '@/db/vocabulary';
import { createInvitation, INVITATION_LIMITS, loadInvitations, revokeInvitation } from '../auth/invitations';
import { endListedSession, loadSessions } from '../auth/session-list';
import { loadBackups } from '../transfer/backup/status';
import { loadOwnFactors } from '../auth/factors/manage';
import { unwrap } from '../core/use-case';
import { emptyResponse, endpoint, type Endpoint } from './endpoint';
import { Id, iso, isoOrNull, text, Time } from './schemas';

export const ACCESS_ENDPOINTS: Endpoint[] = [
  endpoint({
    name: 'listSessions',
    method: 'GET',
    path: '/me/sessions',
    summary: 'List where the caller is signed in, the newest first',
    response: z.object({
      sessions: z.array(
        z.object({
          id: z.string(),
          method: z.enum(SIGN_IN_METHODS).nullable(),
          browser: z.string().nullable(),
          system: z.string().nullable(),
          createdAt: Time.nullable(),
          expiresAt: Time,
        }),
      ),
    }),
    async run({ actor }) {
      const sessions = unwrap(await loadSessions(actor)).map(
        ({ id, method, browser, system, createdAt, expiresAt }) => ({
          ...{ id, method, browser, system },
          createdAt: isoOrNull(createdAt),
          expiresAt: iso(expiresAt),
        }),
      );
      return { sessions };
    },
  }),
  endpoint({
    name: 'endSession',
    method: 'DELETE',
    path: '/me/sessions',
    summary: 'End one of the caller’s sessions',
    query: z.strictObject({ id: z.string() }),
    response: z.object({}),
    run: ({ actor, query }) => emptyResponse(endListedSession(actor, query.id)),
  }),
  endpoint({
    name: 'listFactors',
    method: 'GET',
    path: '/me/factors',
    summary: 'List the caller’s second factors',
    response: z.object({
      hasAuthenticator: z.boolean(),
      passkeys: z.array(z.object({ name: z.string(), createdAt: Time, usedAt: Time.nullable() })),
      recoveryCodesLeft: z.int(),
    }),
    async run({ actor }) {
      const { authenticatorAddedAt, passkeys, recoveryCodesLeft } = unwrap(await loadOwnFactors(actor));
      return {
        hasAuthenticator: authenticatorAddedAt !== undefined,
        passkeys: passkeys.map(({ name, createdAt, usedAt }) => ({
          name,
          createdAt: iso(createdAt),
          usedAt: isoOrNull(usedAt),
        })),
        recoveryCodesLeft,
      };
    },
  }),
  endpoint({
    name: 'listInvitations',
    method: 'GET',
    path: '/invitations',
    summary: 'List the invitations that still work (admins)',
    response: z.object({
      invitations: z.array(
        z.object({
          id: Id,
          note: z.string(),
          invitedBy: z.string(),
          uses: z.int(),
          mostUses: z.int(),
          createdAt: Time,
          expiresAt: Time,
        }),
      ),
    }),
    async run({ actor }) {
      const listed = unwrap(await loadInvitations(actor));
      return {
        invitations: listed.map((one) => ({ ...one, createdAt: iso(one.createdAt), expiresAt: iso(one.expiresAt) })),
      };
    },
  }),
  endpoint({
    name: 'createInvitation',
    method: 'POST',
    path: '/invitations',
    summary: 'Make a link that lets people sign up while sign-up is closed (admins)',
    body: z
      .strictObject({
        note: text(INVITATION_LIMITS.note),
        uses: z.int().describe(`How many people may use it: 1 unless given, and at most ${INVITATION_LIMITS.uses}.`),
        days: z.int().describe(`How long it works: 7 unless given, and at most ${INVITATION_LIMITS.days}.`),
      })
      .partial(),
    response: z.object({ id: Id, url: z.url().describe('It is never shown again.') }),
    run: async ({ actor, body }) => unwrap(await createInvitation(actor, body)),
  }),
  endpoint({
    name: 'revokeInvitation',
    method: 'DELETE',
    path: '/invitations/{id}',
    summary: 'Revoke an invitation (admins)',
    response: z.object({}),
    run: ({ actor, id }) => emptyResponse(revokeInvitation(actor, id)),
  }),
  endpoint({
    name: 'listBackups',
    method: 'GET',
    path: '/backups',
    summary: 'List the server’s backups, the newest first (admins)',
    response: z.object({
      isScheduled: z.boolean(),
      backups: z.array(z.object({ name: z.string(), bytes: z.int(), madeAt: Time })),
      failure: z.object({ cause: z.string(), failedAt: Time }).nullable().describe('Why the last try made none.'),
    }),
    async run({ actor }) {
      const { schedule, backups, failure } = unwrap(await loadBackups(actor));
      return {
        isScheduled: schedule !== undefined,
        backups: backups.map((backup) => ({ ...backup, madeAt: iso(backup.madeAt) })),
        failure: failure ? { cause: failure.cause, failedAt: iso(failure.failedAt) } : null,
      };
    },
  }),
];
