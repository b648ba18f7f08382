import * as z from 'zod';
import { paths } from '../core/urls/paths';
import { publicUrl } from '../core/config/config';
import type { Endpoint } from './endpoint';
import { ENDPOINTS } from './endpoints';
import { PROBLEM_TYPE } from './problem';
import { Id, Problem } from './schemas';

type JsonSchema = z.core.JSONSchema.BaseSchema;

/** Converts a schema, and puts the named shapes that it uses in `components`. */
type Convert = (schema: z.ZodType) => JsonSchema;

export function openApiDocument(): object {
  const components: Record<string, unknown> = {};
  const convert: Convert = (schema) => {
    // With `io: 'input'`, objects allow extra properties, so a response can gain fields without breaking a validating
    // client.
    const converted = z.toJSONSchema(z.object({ schema }), { io: 'input' });
    const { $defs, properties } = JSON.parse(JSON.stringify(converted).replaceAll('#/$defs/', '#/components/schemas/'));
    Object.assign(components, $defs);
    return properties.schema;
  };

  const operations: Record<string, Record<string, object>> = {};
  for (const endpoint of ENDPOINTS)
    (operations[endpoint.path] ??= {})[endpoint.method.toLowerCase()] = operation(endpoint, convert);
  return {
    openapi: '3.1.0',
    info: { title: 'Thicket', version: '1' },
    servers: [{ url: publicUrl(paths.api()) }],
    paths: operations,
    components: { schemas: components, securitySchemes: { token: { type: 'http', scheme: 'bearer' } } },
  };
}

function operation(endpoint: Endpoint, convert: Convert): object {
  const { name, summary, method, path, creates, query, body, response } = endpoint;
  const json = (schema: z.ZodType, type = 'application/json'): object => ({ [type]: { schema: convert(schema) } });
  const header = (title: string): object => ({ name: title, in: 'header', schema: { type: 'string' } });
  const queried = Object.entries((query && convert(query).properties) ?? {});
  return {
    operationId: name,
    summary,
    security: endpoint.isPublic ? [{}, { token: [] }] : [{ token: [] }],
    parameters: [
      ...(path.includes('{id}') ? [{ name: 'id', in: 'path', required: true, schema: convert(Id) }] : []),
      ...queried.map(([parameter, schema]) => ({ name: parameter, in: 'query', schema })),
      ...(creates ? [header('Idempotency-Key')] : method === 'GET' ? [header('If-None-Match')] : []),
    ],
    ...(body && { requestBody: { required: true, content: json(body) } }),
    ...(endpoint.takesImage && { requestBody: { required: true, content: { 'image/*': {} } } }),
    responses: {
      [creates ? 201 : 200]: { description: 'Done', content: json(response) },
      ...(method === 'GET' && { 304: { description: 'The ETag still holds' } }),
      default: { description: 'Refused', content: json(Problem, PROBLEM_TYPE) },
    },
  };
}
