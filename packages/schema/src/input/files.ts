import { hasMethod, tagOf } from '../values/shapes.js';

/**
 * Whether a value is what a file input gives when no file was chosen: a file without a name or
 * content or, in a browser, a list of no files.
 */
export function isNoFile(value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return false;
  if (hasMethod(value, 'arrayBuffer')) return 'name' in value && !value.name && (value as { size?: number }).size === 0;
  return hasMethod(value, 'item') && tagOf(value) === 'FileList' && (value as unknown[]).length === 0;
}
