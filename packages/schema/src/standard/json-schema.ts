import { InvalidArgumentError, type Interface } from '@adaptree/interface';
import { checkInterface } from '@adaptree/interface/internal';
import type { Field } from '../base/field.js';
import { schemaOf } from '../fields/object.js';
import { hasDefault } from '../fields/parts.js';
import { MAX_INLINED } from '../limits.js';
import { ICollection, IMapping, IObject, IPassword } from '../markers.js';
import { propertyFields } from '../validation/members.js';
import { draftFor, type Draft, type JSONSchema } from './drafts.js';
import { isJSON, keySchema, lengths, scalarSchema } from './json-scalars.js';

/** Which data a JSON Schema describes: what is only checked, or else what goes into a build or comes out of it. */
export type Side = 'checked' | 'input' | 'output';

function withoutBlanks(schema: JSONSchema): JSONSchema {
  return Object.fromEntries(Object.entries(schema).filter(([, value]) => value !== undefined));
}

/** Lets `null`, or whatever else stands for a missing value, pass or fail as the field would. */
function withMissing(schema: JSONSchema, { required, missingValue }: Field): JSONSchema {
  if (!isJSON(missingValue)) return schema;
  const { type, enum: choices, $ref, anyOf, not } = schema;
  if (required) {
    const listsOthers = Array.isArray(choices) && !choices.includes(null);
    if (missingValue === null && (type || $ref || anyOf || not || listsOthers)) return schema;
    const refusal = { not: { const: missingValue } };
    return not ? { allOf: [schema], ...refusal } : { ...schema, ...refusal };
  }
  if (missingValue === null && typeof type === 'string') return { ...schema, type: [type, 'null'] };
  if (Array.isArray(choices)) return { enum: [...new Set([...choices, missingValue])] };
  if (Object.keys(schema).length === 0) return schema;
  return { anyOf: [schema, missingValue === null ? { type: 'null' } : { const: missingValue }] };
}

/** Writes one schema. Each interface that it reaches is written once, under `$defs`, if the draft has those. */
class Writer {
  private readonly names = new Map<Interface, string>();
  private readonly taken = new Set<string>();
  /** The nested schemas that are being written in place, the outermost first. */
  private readonly open: Interface[] = [];
  private inlinedCount = 0;

  constructor(
    private readonly root: Interface,
    private readonly side: Side,
    private readonly draft: Draft,
  ) {}

  document(): JSONSchema {
    const top = this.object(this.root);
    // The map grows while it is read.
    const definitions = Array.from(this.names, ([schema, name]) => [name, this.object(schema)]);
    const document = withoutBlanks({ $schema: this.draft.id, ...top });
    if (definitions.length > 0) document[this.draft.definitions!] = Object.fromEntries(definitions);
    return document;
  }

  private object(schema: Interface): JSONSchema {
    const fields = propertyFields(schema);
    const required = fields.filter(([, field]) => this.isRequired(field)).map(([name]) => name);
    return withoutBlanks({
      title: schema.name,
      description: schema.doc || undefined,
      type: 'object',
      properties: Object.fromEntries(fields.map(([name, field]) => [name, this.field(field)])),
      required: required.length > 0 ? required : undefined,
      additionalProperties: this.side === 'output' ? false : undefined,
    });
  }

  private isRequired(field: Field): boolean {
    if (this.side === 'checked' || !hasDefault(field)) return field.required;
    // A factory may give nothing.
    return this.side === 'output' && (field.required || !field.defaultFactory);
  }

  private field(field: Field): JSONSchema {
    const isSecret = IPassword.providedBy(field);
    const given = field['givenDefault'];
    const { title, description, ...rules } = withMissing(withoutBlanks(this.present(field)), field);
    const schema = withoutBlanks({
      title: field.title || title,
      description: field.description || description,
      ...rules,
      default: isSecret || !isJSON(given) ? undefined : JSON.parse(JSON.stringify(given)),
      readOnly: field.readonly || undefined,
      writeOnly: isSecret || undefined,
    });
    return this.draft.restate(schema);
  }

  private present(field: Field): JSONSchema {
    if (IObject.providedBy(field)) return this.reference(schemaOf(field));
    if (ICollection.providedBy(field)) {
      const items = field.valueType && this.field(field.valueType);
      return { type: 'array', items, uniqueItems: field.unique || undefined, ...lengths(field, 'Items') };
    }
    if (!IMapping.providedBy(field)) return scalarSchema(field, this.draft);
    const { keyType, valueType } = field;
    return {
      type: 'object',
      propertyNames: keyType && withoutBlanks(keySchema(keyType, this.draft)),
      additionalProperties: valueType && this.field(valueType),
      ...lengths(field, 'Properties'),
    };
  }

  private reference(schema: Interface): JSONSchema {
    // Every value provides the root interface.
    if (schema.bases.length === 0) return {};
    if (!this.draft.definitions) return this.inline(schema);
    if (schema === this.root) return { $ref: '#' };
    if (!this.names.has(schema)) {
      const stem = schema.name.replace(/[^\w-]|^_/g, '-') || 'schema';
      let name = stem;
      while (this.taken.has(name)) name = `${name}-${this.names.size}`;
      this.names.set(schema, name);
      this.taken.add(name);
    }
    return { $ref: `#/${this.draft.definitions}/${this.names.get(schema)}` };
  }

  /** In OpenAPI 3.0 a reference leads into the whole document, where we do not know our place. */
  private inline(schema: Interface): JSONSchema {
    if (schema === this.root || this.open.includes(schema)) this.refuse(`${schema.id} holds itself`);
    if (++this.inlinedCount > MAX_INLINED) this.refuse(`it has more than ${MAX_INLINED} nested schemas`);
    this.open.push(schema);
    const written = this.object(schema);
    this.open.pop();
    return written;
  }

  private refuse(reason: string): never {
    throw new InvalidArgumentError(
      `${this.root.id} cannot be written for the target 'openapi-3.0', which has no definitions: ${reason}. ` +
        "Use 'draft-2020-12', which OpenAPI 3.1 takes.",
    );
  }
}

/**
 * The schema in JSON Schema draft 2020-12. It describes the JSON that `standardSchema` takes, except for constraints,
 * invariants, choices that depend on a context, and bounds on values that are written as strings.
 *
 * @example
 * ```ts
 * import { defineInterface } from 'adaptree/interface';
 * import { Bool, toJSONSchema } from 'adaptree/schema';
 *
 * const IPage = defineInterface('app.IPage', { members: { draft: new Bool() } });
 * toJSONSchema(IPage).properties; // => { draft: { type: 'boolean' } }
 * ```
 */
export function toJSONSchema(schema: Interface): JSONSchema {
  checkInterface(schema, 'The schema');
  return writeJSONSchema(schema, 'checked', 'draft-2020-12');
}

export function writeJSONSchema(schema: Interface, side: Side, target: string): JSONSchema {
  return new Writer(schema, side, draftFor(target)).document();
}
