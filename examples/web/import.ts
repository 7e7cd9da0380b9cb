// Reads a tree that `serialize` has written, as the example of adaptree 0.1 kept its content.
import { existsSync, readFileSync } from 'node:fs';
import { getPath, walk } from 'adaptree/location';
import { getValidationErrors } from 'adaptree/schema';
import { deserialize } from 'adaptree/tree';
import { Content, Folder } from './content.js';
import { makeTenant } from './tenants.js';

/** Loading checks the file's format. Whether the values suit our schemas is for us to check. */
function check(root: Folder): void {
  for (const node of walk(root)) {
    if (!(node instanceof Content)) throw new Error(`${getPath(node)} is neither a folder nor a page.`);
    for (const [, error] of getValidationErrors(node.schema, node)) {
      throw new Error(`${getPath(node)}: ${error.message}`);
    }
  }
}

/** Gives `undefined` if there is no such file. It never writes to it. */
export function importContent(file: string): Folder | undefined {
  if (!existsSync(file)) return undefined;
  try {
    const root = deserialize(readFileSync(file), null, { as: Folder });
    check(root);
    for (const tenant of root.values()) makeTenant(tenant);
    return root;
  } catch (cause) {
    const reason = cause instanceof Error ? cause.message : cause;
    const advice = 'Nothing was imported. Restore the file, or move it away to start with the sample content.';
    throw new Error(`Cannot import ${file}. ${reason}\n${advice}`, { cause });
  }
}
