import { badArgument } from '@adaptree/interface/internal';

/** A JSON Schema, as plain data. */
export type JSONSchema = Record<string, unknown>;

/** How one version of JSON Schema differs from draft 2020-12. */
export interface Draft {
  /** The value of `$schema`. */
  readonly id: string | undefined;
  /** The key under which nested schemas stand. Without one, each is written where it is used. */
  readonly definitions: string | undefined;
  /** Whether its patterns are those of ECMAScript 5.1. */
  readonly hasES5Patterns?: boolean;
  /** Says in this version what one field's schema says in draft 2020-12. Those of the fields inside it do so already. */
  restate(schema: JSONSchema): JSONSchema;
}

/** Older drafts ignore whatever stands beside a reference. */
function withLoneReference(schema: JSONSchema): JSONSchema {
  const { $ref, ...others } = schema;
  return $ref && Object.keys(others).length > 0 ? { ...others, allOf: [{ $ref }] } : schema;
}

/** OpenAPI 3.0 has no `const`, no type `null` and no rules for keys, and wants `items` in every array. */
function forOpenAPI(schema: JSONSchema): JSONSchema {
  const restated: JSONSchema = {};
  for (const [keyword, value] of Object.entries(schema)) {
    if (keyword === 'const') restated.enum = [value];
    else if (keyword === 'not') restated.not = forOpenAPI(value as JSONSchema);
    else if (keyword === 'anyOf' || keyword === 'allOf') restated[keyword] = (value as JSONSchema[]).map(forOpenAPI);
    else if (keyword !== 'propertyNames') restated[keyword] = value;
  }
  if (restated.type === 'null') Object.assign(restated, { type: 'string', nullable: true, enum: [null] });
  if (Array.isArray(restated.type)) Object.assign(restated, { type: restated.type[0], nullable: true });
  if (restated.type === 'array') restated.items ??= {};
  // It forbids the two together. A password that is read-only must still not be sent back.
  if (restated.writeOnly) delete restated.readOnly;
  return restated;
}

export function draftFor(target: string): Draft {
  switch (target) {
    case 'draft-2020-12':
      return { id: 'https://json-schema.org/draft/2020-12/schema', definitions: '$defs', restate: (schema) => schema };
    case 'draft-07':
      return { id: 'http://json-schema.org/draft-07/schema#', definitions: 'definitions', restate: withLoneReference };
    case 'openapi-3.0':
      return { id: undefined, definitions: undefined, hasES5Patterns: true, restate: forOpenAPI };
    default:
      throw badArgument('The target', "'draft-2020-12', 'draft-07' or 'openapi-3.0'", target);
  }
}
