// Members who write concurrently through a real server's API.
import { reader } from '@/db/engine/connection';
import { comments } from '@/db/schema';
import { createApiToken } from '@/lib/auth/api-tokens';
import { addMember, ok } from './site';

export type Caller = (
  method: string,
  path: string,
  body?: object,
) => Promise<{ status: number; json: Record<string, unknown> }>;

/** `send` can be the API's handler, which then answers in this process. */
export function apiCaller(
  url: string,
  token?: string,
  more = {},
  send: (request: Request) => Promise<Response> = fetch,
): Caller {
  return async (method, path, body) => {
    const headers = { ...(token && { authorization: `Bearer ${token}` }), ...more };
    const response = await send(
      new Request(`${url}/api/v1${path}`, { method, headers, body: body && JSON.stringify(body) }),
    );
    return { status: response.status, json: await response.json() };
  };
}

export async function apiMember(name: string, role?) {
  const token = ok(await createApiToken(await addMember(name, role), 'tests'));
  return (url: string) => apiCaller(url, token);
}

/** The writes that the server acknowledged, by comment id. */
export type Acknowledged = Map<number, { body: string; parentId: number | null }>;

/** Replies until the server stops answering or `max` are written, and notes each one that it acknowledges. */
export async function writeUntilCut(call: Caller, postId: number, acknowledged: Acknowledged, max = 300) {
  let parentId = null;
  for (let sent = 0; sent < max; sent++) {
    const body = crypto.randomUUID().slice(0, 20);
    const answer = await call('POST', `/posts/${postId}/comments`, { body, parentId }).catch(() => undefined);
    if (!answer) return;
    if (answer.status !== 201) throw new Error(`${answer.status}: ${answer.json.detail}`);
    if (acknowledged.has(answer.json.id)) throw new Error(`The id ${answer.json.id} was given out twice`);
    acknowledged.set(answer.json.id, { body, parentId });
    parentId = answer.json.id;
  }
}

/** Compares the stored comments with those that were acknowledged. */
export async function compareWithStored(acknowledged: Acknowledged) {
  const { id, body, parentId, status } = comments;
  const rows = await reader().select({ id, body, parentId, status }).from(comments);
  const stored = new Map(rows.map((row) => [row.id, row]));
  const losses = [];
  for (const [id, sent] of acknowledged) {
    const row = stored.get(id);
    if (row?.body === sent.body && row.parentId === sent.parentId && row.status === 'visible') continue;
    losses.push(
      `Comment ${id} was acknowledged as ${JSON.stringify(sent)}, and is ${JSON.stringify(row) ?? 'missing'}.`,
    );
  }
  return { losses, unacknowledged: rows.filter((row) => !acknowledged.has(row.id)).length };
}
