// An eslint rule for the store: no file outside `engines/` asks which engine it has.
import { readdirSync } from 'node:fs';
import { resolve } from 'node:path';

const home = resolve(import.meta.dirname, '../packages/store/src/engines');

/** Each engine is a folder, named as its dialect is. */
const engines = readdirSync(home, { withFileTypes: true })
  .filter((entry) => entry.isDirectory())
  .map((entry) => entry.name);

const message = 'Only engines/ may know an engine. Give `SqlDialect` a member for what differs.';

export const engineAgnostic = {
  meta: { type: 'problem', schema: [] },
  create: (context) => ({
    Literal(node) {
      // The public type `Dialect` lists the names.
      if (typeof node.value !== 'string' || node.parent.type === 'TSLiteralType') return;
      const namesEngine = (name) => node.value === name || node.value.includes(`engines/${name}/`);
      if (engines.some(namesEngine)) context.report({ node, message });
    },
  }),
};
