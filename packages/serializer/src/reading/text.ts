import { badArgument, describe, isObject } from '@adaptree/interface/internal';
import { decodeText, isBytes } from '@adaptree/tree/internal';
import { DeserializationError, expected, messageOf, readingAt } from '../errors.js';
import { asArray, itemAt, NEWEST_FORMAT, type JsonObject, type TreeFile } from '../format.js';

const TOP_KEYS = ['format', 'nodes', 'objects', 'list'];

function textOf(json: string | Uint8Array): string {
  if (typeof json === 'string') return json.startsWith('\uFEFF') ? json.slice(1) : json;
  if (!isBytes(json)) throw badArgument('deserialize: the JSON', 'a string or bytes', json);
  try {
    return decodeText(json);
  } catch (cause) {
    const reason = 'the bytes are cut off, or are neither UTF-8 nor UTF-16 with a byte order mark. Save them as UTF-8.';
    throw new DeserializationError('', reason, { cause });
  }
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (cause) {
    let reason = `the text is cut off or is not JSON (${messageOf(cause)}).`;
    if (text.trim() === '') reason = 'the text is empty.';
    else if (text.slice(0, 8).includes('\0')) reason = 'the text seems to be UTF-16 or UTF-32. Save it as UTF-8.';
    throw new DeserializationError('', reason, { cause });
  }
}

function checkFormat(format: unknown): number {
  if (format === 1 || format === 2) return format;
  const wanted = format === '1' || format === '2' ? format : '1 or 2';
  let reason = `its "format" must be the number ${wanted}, but is ${describe(format)}.`;
  if (format === undefined) {
    reason = 'it has no "format", so it is not from serialize(), or is from its simple mode, which is one way.';
  } else if (Number.isInteger(format) && (format as number) > NEWEST_FORMAT) {
    reason = `it is in format ${format}, which is newer than this version of adaptree reads. Upgrade adaptree.`;
  }
  throw new DeserializationError('', reason);
}

function checkTopLevel(format: number, file: JsonObject): TreeFile {
  for (const key of Object.keys(file)) if (!TOP_KEYS.includes(key)) expected(`no key ${describe(key)} at the top`);
  const { nodes, objects = [], list } = file;
  const records = asArray(nodes, 'nodes');
  if (records.length === 0) expected('at least one node');
  if (list !== undefined) {
    if (format === 1) expected('no key "list" in format 1');
    if (asArray(list, 'the list').length === 0) expected('at least one node in the list');
    for (const index of list as unknown[]) itemAt(records, index, 'each member of the list');
  }
  return { format, nodes: records, objects: asArray(objects, 'objects'), list: list as number[] | undefined };
}

export function parseFile(json: string | Uint8Array): TreeFile {
  const parsed = parseJson(textOf(json));
  const file = (isObject(parsed) ? parsed : {}) as JsonObject;
  const format = checkFormat(file.format);
  return readingAt(
    () => '',
    () => checkTopLevel(format, file),
  );
}
