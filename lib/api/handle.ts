import type { z } from 'zod';
import { bearerTokenIn, viewerOfApiToken } from '../auth/api-tokens';
import { hashToken } from '../core/runtime/token';
import type { Actor } from '../access/viewer';
import { withoutBase } from '../core/urls/base-path';
import { paths } from '../core/urls/paths';
import { parseId } from '../core/urls/url';
import type { Idempotency } from '../core/idempotency';
import { publicUrl } from '../core/config/config';
import { attempt, refuse, STATUSES } from '../core/use-case';
import type { Endpoint } from './endpoint';
import { ENDPOINTS } from './endpoints';
import { openApiDocument } from './openapi';
import { problem, PROBLEM_TYPE } from './problem';

const OPENAPI_PATH = '/openapi.json';

/** The API ignores cookies, so it is safe to allow every origin. */
const COMMON_HEADERS = {
  'access-control-allow-origin': '*',
  'access-control-expose-headers': 'etag, location, retry-after',
  'cache-control': 'private, no-cache',
  vary: 'authorization',
};
const PREFLIGHT_HEADERS = {
  'access-control-allow-methods': 'GET, POST, PUT, PATCH, DELETE',
  'access-control-allow-headers': 'authorization, content-type, idempotency-key, if-none-match',
  'access-control-max-age': '86400',
};

/** An image comes as `file` instead of in the request, which would copy it twice. */
export async function handleApi(request: Request, file: Buffer = Buffer.alloc(0)): Promise<Response> {
  const response = await route(request, file);
  for (const [name, value] of Object.entries(COMMON_HEADERS)) response.headers.set(name, value);
  return response;
}

async function route(request: Request, file: Buffer): Promise<Response> {
  const path = new URL(request.url).pathname.slice(withoutBase(paths.api()).length);
  const method = request.method === 'HEAD' ? 'GET' : request.method;
  if (method === 'OPTIONS') return new Response(null, { status: 204, headers: PREFLIGHT_HEADERS });
  if (path === OPENAPI_PATH && method === 'GET') return withEtag(request, openApiDocument());

  const digits = /\/(\d+)(?=\/|$)/;
  const atPath = ENDPOINTS.filter((endpoint) => endpoint.path === path.replace(digits, '/{id}'));
  const endpoint = atPath.find((candidate) => candidate.method === method);
  const allow = atPath.map((other) => other.method).join(', ');
  if (!allow)
    return problemResponse(problem(404, 'not-found', `Nothing is at this path. See ${paths.api(OPENAPI_PATH)}.`));
  if (!endpoint) return problemResponse(problem(405, 'method', `This path takes ${allow}.`), { allow });

  const result = await attempt(() => call(endpoint, request, file, parseId(digits.exec(path)?.[1]) ?? 0));
  if (!result.ok) {
    const { code, message, field, retryAfter } = result;
    return problemResponse(problem(STATUSES[code], code, message, field), {
      ...(code === 'signed-out' && { 'www-authenticate': 'Bearer' }),
      ...(retryAfter && { 'retry-after': String(retryAfter) }),
    });
  }
  if (method === 'GET') return withEtag(request, result.value);
  if (!endpoint.creates) return Response.json(result.value);
  const location = publicUrl(paths.api(`${endpoint.creates}/${(result.value as { id: number }).id}`));
  return Response.json(result.value, { status: 201, headers: { location } });
}

async function call(endpoint: Endpoint, request: Request, file: Buffer, id: number): Promise<unknown> {
  const actor = await authenticate(request);
  if (!actor && !endpoint.isPublic)
    refuse('signed-out', 'Send a token from your account page as "Authorization: Bearer …".');
  const query = checked(endpoint.query, Object.fromEntries(new URL(request.url).searchParams));
  const json = endpoint.body && (await request.json().catch(() => refuse('invalid', 'The body is not JSON.')));
  const body = checked(endpoint.body, json);
  const idempotency = idempotencyOf(request, [endpoint.name, id, body]);
  return endpoint.run({ actor, id, query, body, file, idempotency });
}

export async function authenticate(request: Request): Promise<Actor> {
  const token = bearerTokenIn(request.headers.get('authorization'));
  return token
    ? ((await viewerOfApiToken(token)) ?? refuse('signed-out', 'The token is wrong, or has been revoked.'))
    : null;
}

function checked(schema: z.ZodType | undefined, input: unknown): unknown {
  const parsed = schema?.safeParse(input);
  const issue = parsed?.error?.issues[0];
  const unknown = issue?.code === 'unrecognized_keys' ? issue.keys.slice(0, 1) : [];
  const field = [...(issue?.path ?? []), ...unknown].join('.');
  return issue ? refuse('invalid', field ? `${field}: ${issue.message}` : issue.message, field) : parsed?.data;
}

function idempotencyOf(request: Request, meaning: unknown[]): Idempotency | undefined {
  const key = request.headers.get('idempotency-key');
  return key ? { key: hashToken(key), requestHash: hashToken(JSON.stringify(meaning)) } : undefined;
}

function withEtag(request: Request, value: unknown): Response {
  const body = JSON.stringify(value);
  // A weak ETag, because the server may compress the body in several ways.
  const etag = `W/"${hashToken(body)}"`;
  const known = request.headers.get('if-none-match');
  if (known === '*' || known?.includes(etag.slice(2))) return new Response(null, { status: 304, headers: { etag } });
  return new Response(body, { headers: { etag, 'content-type': 'application/json' } });
}

function problemResponse(details: ReturnType<typeof problem>, headers: Record<string, string> = {}): Response {
  return Response.json(details, { status: details.status, headers: { ...headers, 'content-type': PROBLEM_TYPE } });
}
