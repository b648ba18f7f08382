// Compares two OpenAPI documents, and names each change that could break a program written against the older one.
import { isDeepStrictEqual } from 'node:util';
import { schemaBreaks, type Comparison } from './schema-breaks';

type Documents = Comparison['documents'];

export function apiBreaks(before, after): string[] {
  const basePath = ({ servers }) => new URL(servers[0].url).pathname;
  const breaks = basePath(before) === basePath(after) ? [] : ['The base path has changed'];
  for (const [name, { type, scheme }] of Object.entries(before.components.securitySchemes)) {
    const now = after.components.securitySchemes[name];
    if (now?.type !== type || now.scheme !== scheme) breaks.push(`The security scheme ${name} has changed`);
  }
  for (const [path, operations] of Object.entries(before.paths)) {
    for (const [method, old] of Object.entries(operations)) {
      const [at, now] = [`${method.toUpperCase()} ${path}`, after.paths[path]?.[method]];
      if (now)
        breaks.push(...requestBreaks(at, old, now, [before, after]), ...responseBreaks(at, old, now, [before, after]));
      else breaks.push(`${at}: it is gone`);
    }
  }
  return breaks;
}

function requestBreaks(at: string, old, now, documents: Documents) {
  const comparison: Comparison = { direction: 'sent', documents };
  const breaks = [];
  // Generated clients name their functions after the operation's id.
  if (old.operationId !== now.operationId) breaks.push(`${at}: the operationId has changed`);
  const isStillAllowed = (way) => now.security.some((other) => isDeepStrictEqual(way, other));
  if (!old.security.every(isStillAllowed)) breaks.push(`${at}: it needs other credentials`);

  const sameAs = (parameter, { parameters }) =>
    parameters.find(({ name, in: where }) => name === parameter.name && where === parameter.in);
  for (const parameter of old.parameters) {
    const [where, current] = [`${at} ${parameter.in}.${parameter.name}`, sameAs(parameter, now)];
    breaks.push(
      ...(current ? schemaBreaks(where, parameter.schema, current.schema, comparison) : [`${where}: it is gone`]),
    );
  }
  for (const parameter of now.parameters) {
    if (parameter.required && !sameAs(parameter, old)?.required) breaks.push(`${at}: ${parameter.name} is required`);
  }
  if (now.requestBody?.required && !old.requestBody?.required) breaks.push(`${at}: a body is required`);
  return [...breaks, ...contentBreaks(`${at} body`, old.requestBody, now.requestBody, comparison)];
}

function responseBreaks(at: string, old, now, documents: Documents) {
  return Object.entries(old.responses).flatMap(([status, response]) =>
    now.responses[status]
      ? contentBreaks(`${at} ${status}`, response, now.responses[status], { direction: 'received', documents })
      : `${at} ${status}: it is gone`,
  );
}

function contentBreaks(at: string, old, now, comparison: Comparison) {
  // A file, such as an image, has no schema.
  return Object.entries(old?.content ?? {}).flatMap(([type, { schema = {} }]) =>
    now?.content?.[type]
      ? schemaBreaks(at, schema, now.content[type].schema ?? {}, comparison)
      : `${at}: ${type} is gone`,
  );
}
