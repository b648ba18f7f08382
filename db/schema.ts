// The tables of the engine in use. Drizzle's builders are alike for both, so queries are typed against one.
import * as postgres from './postgres/schema';
import * as sqlite from './sqlite/schema';

export const TABLES_ARE_FOR = process.env.DATABASE_URL?.trim() ? 'postgres' : 'sqlite';

export const {
  members,
  posts,
  comments,
  revisions,
  votes,
  visits,
  follows,
  notices,
  flags,
  postFlags,
  logEntries,
  logItems,
  sessions,
  links,
  attempts,
  settings,
  secrets,
  counters,
  importJobs,
  identities,
  mailOptOuts,
  outbox,
  apiTokens,
  idempotencyKeys,
  guestIps,
  keptTexts,
  webhooks,
  webhookOutbox,
  images,
  imageUses,
  rerenderings,
  postPins,
  postTags,
  tagAliases,
  savedComments,
  mutedMembers,
} = TABLES_ARE_FOR === 'postgres' ? (postgres as unknown as typeof sqlite) : sqlite;
