import type { Interface } from '@adaptree/interface';
import { checkInterface } from '@adaptree/interface/internal';
import type { Field } from '../base/field.js';
import { schemaOf } from '../fields/object.js';
import { ICollection, IMapping, IObject, IPassword } from '../markers.js';
import { propertyFields } from '../validation/objects.js';
import { isJSON, keySchema, lengths, scalarSchema, type JSONSchema } from './json-scalars.js';

const DRAFT = 'https://json-schema.org/draft/2020-12/schema';

function withoutBlanks(schema: JSONSchema): JSONSchema {
  return Object.fromEntries(Object.entries(schema).filter(([, value]) => value !== undefined));
}

/** Lets `null`, or whatever else stands for a missing value, pass or fail as the field would. */
function withMissing(schema: JSONSchema, { required, missingValue }: Field): JSONSchema {
  if (!isJSON(missingValue)) return schema;
  const { type, enum: choices, $ref, anyOf, not } = schema;
  if (required) {
    const isExcluded =
      missingValue === null && (type || $ref || anyOf || not || (choices && !(choices as unknown[]).includes(null)));
    return isExcluded
      ? schema
      : not
        ? { allOf: [schema], not: { const: missingValue } }
        : { ...schema, not: { const: missingValue } };
  }
  if (missingValue === null && typeof type === 'string') return { ...schema, type: [type, 'null'] };
  if (Array.isArray(choices)) return { enum: [...new Set([...choices, missingValue])] };
  if (Object.keys(schema).length === 0) return schema;
  return { anyOf: [schema, missingValue === null ? { type: 'null' } : { const: missingValue }] };
}

/** Writes one schema. Each interface that it reaches is written once, under `$defs`, so that they may hold each other. */
class Writer {
  private readonly names = new Map<Interface, string>();
  private readonly taken = new Set<string>();

  constructor(private readonly root: Interface) {}

  document(): JSONSchema {
    const top = this.object(this.root);
    // The map grows while it is read.
    const definitions = Array.from(this.names, ([schema, name]) => [name, this.object(schema)]);
    return { $schema: DRAFT, ...top, ...(definitions.length > 0 && { $defs: Object.fromEntries(definitions) }) };
  }

  private object(schema: Interface): JSONSchema {
    const fields = propertyFields(schema);
    const required = fields.filter(([, field]) => field.required).map(([name]) => name);
    return withoutBlanks({
      title: schema.name,
      description: schema.doc || undefined,
      type: 'object',
      properties: Object.fromEntries(fields.map(([name, field]) => [name, this.field(field)])),
      required: required.length > 0 ? required : undefined,
    });
  }

  private field(field: Field): JSONSchema {
    const isSecret = IPassword.providedBy(field);
    const given = field['givenDefault'];
    return withoutBlanks({
      title: field.title || undefined,
      description: field.description || undefined,
      ...withMissing(withoutBlanks(this.present(field)), field),
      default: isSecret || !isJSON(given) ? undefined : JSON.parse(JSON.stringify(given)),
      readOnly: field.readonly || undefined,
      writeOnly: isSecret || undefined,
    });
  }

  private present(field: Field): JSONSchema {
    if (IObject.providedBy(field)) return this.reference(schemaOf(field));
    if (ICollection.providedBy(field)) {
      const items = field.valueType && this.field(field.valueType);
      return { type: 'array', items, uniqueItems: field.unique || undefined, ...lengths(field, 'Items') };
    }
    if (!IMapping.providedBy(field)) return scalarSchema(field);
    const { keyType, valueType } = field;
    return {
      type: 'object',
      propertyNames: keyType && withoutBlanks(keySchema(keyType)),
      additionalProperties: valueType && this.field(valueType),
      ...lengths(field, 'Properties'),
    };
  }

  private reference(schema: Interface): JSONSchema {
    // Every value provides the root interface.
    if (schema.bases.length === 0) return {};
    if (schema === this.root) return { $ref: '#' };
    if (!this.names.has(schema)) {
      const stem = schema.name.replace(/[^\w-]|^_/g, '-') || 'schema';
      let name = stem;
      while (this.taken.has(name)) name = `${name}-${this.names.size}`;
      this.names.set(schema, name);
      this.taken.add(name);
    }
    return { $ref: `#/$defs/${this.names.get(schema)}` };
  }
}

/**
 * The schema in JSON Schema draft 2020-12. It describes the JSON that `standardSchema` takes, except for constraints,
 * invariants, choices that depend on a context, and bounds on values that are written as strings.
 */
export function toJSONSchema(schema: Interface): JSONSchema {
  checkInterface(schema, 'The schema');
  return new Writer(schema).document();
}
