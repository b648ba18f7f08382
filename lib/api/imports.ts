import * as z from 'zod';
import { IMPORT_STATUSES } from '@/db/vocabulary';
import { moveThreads } from '../embed/move-threads';
import { loadImports } from '../transfer/import/history';
import { undoImport } from '../transfer/import/undo';
import { unwrap } from '../core/use-case';
import { endpoint, type Endpoint } from './endpoint';
import { Id, isoOrNull, NextPage, PageQuery, Time } from './schemas';

const EARLIER = 'Null for what an earlier release imported.';
const Place = z.string().describe('A URL such as https://blog.example.com, or a path such as /blog.');

export const IMPORT_ENDPOINTS: Endpoint[] = [
  endpoint({
    name: 'listImports',
    method: 'GET',
    path: '/imports',
    summary: 'List past imports, the newest first (admins)',
    query: PageQuery,
    response: z.object({
      imports: z.array(
        z.object({
          id: Id,
          format: z.string(),
          status: z
            .enum(IMPORT_STATUSES)
            .describe('`unfinished` is running, or was interrupted. `standing` is complete.'),
          fileName: z.string().nullable().describe(EARLIER),
          createdAt: Time.nullable().describe(EARLIER),
          postCount: z.int(),
          commentCount: z.int(),
        }),
      ),
      nextPage: NextPage,
    }),
    async run({ actor, query: { page } }) {
      const { items, hasMore } = unwrap(await loadImports(actor, page));
      const imports = items.map((past) => ({ ...past, createdAt: isoOrNull(past.createdAt) }));
      return { imports, nextPage: hasMore ? page + 1 : null };
    },
  }),
  endpoint({
    name: 'undoImport',
    method: 'POST',
    path: '/imports/{id}/undo',
    summary: 'Remove what an import has added, leaving placeholders where people have replied since (admins)',
    response: z.object({
      commentCount: z.int(),
      postCount: z.int(),
      keptPostCount: z.int().describe('The posts that stay, because they have other comments or have been edited.'),
    }),
    run: async ({ actor, id }) => unwrap(await undoImport(actor, id)),
  }),
  endpoint({
    name: 'moveThreads',
    method: 'POST',
    path: '/threads/move',
    summary: 'Change the origin or the path prefix of a blog’s threads (admins)',
    body: z.strictObject({ from: Place, to: Place, dryRun: z.boolean().optional() }),
    response: z.object({
      threadCount: z.int(),
      threads: z
        .array(z.object({ id: Id, title: z.string(), from: z.string(), to: z.string() }))
        .describe('The first few.'),
      warnings: z.array(z.string()),
    }),
    run: async ({ actor, body }) => unwrap(await moveThreads(actor, body)),
  }),
];
