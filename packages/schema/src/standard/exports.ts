export type { FormInput, JSONInput } from './input-types.js';
export type { JSONSchema } from './drafts.js';
export { toJSONSchema } from './json-schema.js';
export { standardSchema, type StandardSchema, type StandardSchemaOptions } from './standard-schema.js';
