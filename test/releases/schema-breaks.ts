// Compares two JSON Schemas, and names each change that could break a program written against the older one.
import { isDeepStrictEqual } from 'node:util';
import type { z } from 'zod';

type Schema = z.core.JSONSchema.BaseSchema;

/** Requests that were valid must still be accepted. Responses must still have every field that they had. */
type Direction = 'sent' | 'received';

export interface Comparison {
  direction: Direction;
  /** The documents in which a `$ref` is looked up. */
  documents: [before: object, after: object];
  /** The pairs of references being compared, so that a recursive schema does not loop forever. */
  trail?: string[];
}

const LOWER_LIMITS = ['minimum', 'exclusiveMinimum', 'minLength', 'minItems'];
const UPPER_LIMITS = ['maximum', 'exclusiveMaximum', 'maxLength', 'maxItems'];
const WORDING = ['title', 'description', 'examples', 'deprecated', 'id', '$schema'];
const COMPARED = ['type', 'enum', 'const', 'default', 'properties', 'required', 'additionalProperties', 'items'];

export function schemaBreaks(at: string, before: Schema, after: Schema, comparison: Comparison): string[] {
  const { direction, documents, trail = [] } = comparison;
  if (before.$ref || after.$ref) {
    const pair = `${before.$ref} ${after.$ref}`;
    if (before.$ref && after.$ref && trail.includes(pair)) return [];
    const [old, now] = [resolve(before, documents[0]), resolve(after, documents[1])];
    return schemaBreaks(at, old, now, { ...comparison, trail: [...trail, pair] });
  }

  const [old, now] = [variantsOf(before), variantsOf(after)];
  if (old[0] === before && now[0] === after) return plainBreaks(at, before, after, comparison);
  const breaksOf = (one: Schema, other: Schema) => schemaBreaks(at, one, other, comparison);
  const closest = (candidates: string[][]) => candidates.sort((a, b) => a.length - b.length)[0];
  // Every old variant must still be accepted, and no new variant may be returned.
  return direction === 'sent'
    ? old.flatMap((one) => closest(now.map((other) => breaksOf(one, other))))
    : now.flatMap((other) => closest(old.map((one) => breaksOf(one, other))));
}

function resolve({ $ref, ...rest }: Schema, document: object): Schema {
  return {
    ...$ref
      ?.split('/')
      .slice(1)
      .reduce((part, key) => part[key], document),
    ...rest,
  };
}

function variantsOf(schema: Schema): Schema[] {
  const { anyOf, oneOf, ...shared } = schema;
  const variants = anyOf ?? oneOf ?? (Array.isArray(schema.type) && schema.type.map((type) => ({ type })));
  return variants ? variants.map((variant) => ({ ...shared, ...variant })) : [schema];
}

const valuesOf = (schema: Schema) => schema.enum ?? ('const' in schema ? [schema.const] : undefined);

function plainBreaks(at: string, before: Schema, after: Schema, comparison: Comparison): string[] {
  const isSent = comparison.direction === 'sent';
  // Whatever fits `narrow` must fit `wide`.
  const [narrow, wide] = isSent ? [before, after] : [after, before];
  if (wide.type && wide.type !== narrow.type && !(wide.type === 'number' && narrow.type === 'integer')) {
    return [`${at}: the type was ${before.type} and is ${after.type}`];
  }

  // Adding a value counts as compatible, in both requests and responses.
  const [oldValues, values] = [valuesOf(before), valuesOf(after)];
  const breaks =
    values && oldValues
      ? oldValues.filter((value) => !values.includes(value)).map((value) => `the value ${value} is gone`)
      : [];
  if (isSent && values && !oldValues) breaks.push('only some values are allowed');
  if (isSent && 'default' in before && !isDeepStrictEqual(before.default, after.default))
    breaks.push('the default has changed');
  if (isSent && after.additionalProperties === false && before.additionalProperties !== false)
    breaks.push('unknown fields are refused');
  for (const name of wide.required ?? []) {
    if (!narrow.required?.includes(name) && (isSent || after.properties?.[name]))
      breaks.push(`${name} is ${isSent ? 'required' : 'optional'}`);
  }

  // A keyword that is not known here, such as a pattern, must stay as it was.
  for (const [keyword, limit] of Object.entries(wide)) {
    if (COMPARED.includes(keyword) || WORDING.includes(keyword)) continue;
    const fits = LOWER_LIMITS.includes(keyword)
      ? narrow[keyword] >= limit
      : UPPER_LIMITS.includes(keyword)
        ? narrow[keyword] <= limit
        : isDeepStrictEqual(narrow[keyword], limit);
    if (!fits) breaks.push(`${keyword} has changed`);
  }

  const inFields = Object.entries(before.properties ?? {}).flatMap(([name, field]) => {
    const now = after.properties?.[name];
    return now
      ? schemaBreaks(`${at}.${name}`, field as Schema, now as Schema, comparison)
      : `${at}.${name}: it is gone`;
  });
  const inItems = wide.items ? schemaBreaks(`${at}[]`, before.items ?? {}, after.items ?? {}, comparison) : [];
  return [...breaks.map((what) => `${at}: ${what}`), ...inFields, ...inItems];
}
