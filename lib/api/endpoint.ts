import type { z } from 'zod';
import type { Actor } from '../access/viewer';
import type { Idempotency } from '../core/idempotency';
import { unwrap, type Result } from '../core/use-case';

interface Call<Query, Body> {
  actor: Actor;
  /** The `{id}` in the path. */
  id: number;
  query: Query;
  body: Body;
  /** The request's body, for an endpoint that `takesImage`. */
  file: Buffer;
  idempotency?: Idempotency;
}

/** One operation. Its schemas validate requests and also generate the OpenAPI document. */
export interface Endpoint<Query = unknown, Body = unknown, Output = unknown> {
  name: string;
  method: 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE';
  path: string;
  summary: string;
  /** Whether it can be called without a token. */
  isPublic?: boolean;
  /** Set if it creates a resource under this path. It then accepts an idempotency key and responds with 201. */
  creates?: string;
  query?: z.ZodType<Query>;
  body?: z.ZodType<Body>;
  /** Whether the request body is an image file instead of JSON. */
  takesImage?: boolean;
  response: z.ZodType<Output>;
  run(call: Call<Query, Body>): Promise<NoInfer<Output>>;
}

export function endpoint<Query, Body, Output>(definition: Endpoint<Query, Body, Output>): Endpoint {
  return definition;
}

/** The response of an endpoint that has nothing to return. It throws if the use case refuses. */
export async function emptyResponse(outcome: Promise<Result<unknown>>): Promise<Record<string, never>> {
  unwrap(await outcome);
  return {};
}
