// Members who write at once, through a real server's API.
import { createApiToken } from '@/lib/accounts/api-tokens';
import { addMember, ok } from './site';

export type Caller = (
  method: string,
  path: string,
  body?: object,
) => Promise<{ status: number; json: Record<string, unknown> }>;

export async function apiMember(name: string, role?) {
  const token = ok(await createApiToken(await addMember(name, role), 'tests'));
  return (url: string): Caller =>
    async (method, path, body) => {
      const headers = { authorization: `Bearer ${token}` };
      const response = await fetch(`${url}/api/v1${path}`, { method, headers, body: body && JSON.stringify(body) });
      return { status: response.status, json: await response.json() };
    };
}

/** Replies until the server stops answering or `most` are written, and notes each one that it acknowledges. */
export async function writeUntilCut(call: Caller, postId: number, acknowledged: Map<number, string>, most = 300) {
  let parentId = null;
  for (let sent = 0; sent < most; sent++) {
    const body = crypto.randomUUID().slice(0, 20);
    const answer = await call('POST', `/posts/${postId}/comments`, { body, parentId }).catch(() => undefined);
    if (!answer) return;
    if (answer.status !== 201) throw new Error(`${answer.status}: ${answer.json.detail}`);
    parentId = answer.json.id;
    acknowledged.set(parentId, body);
  }
}
