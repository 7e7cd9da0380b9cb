// An eslint rule that holds the direction between the folders of a package, for types too.
import { dirname, relative, resolve, sep } from 'node:path';

/**
 * The floors of each package, from the ground up. A room, which is a folder or a file directly in `src`, may import
 * from the floors below its own. Rooms on one floor do not know each other.
 */
const floors = {
  interface: [['model'], ['specs'], ['checks'], ['declarations', 'adaptation'], ['definitions']],
  component: [['registry'], ['events', 'diagnostics'], ['sites'], ['plugins']],
  copy: [['errors', 'kinds', 'hooks'], ['run'], ['clone']],
  schema: [
    ['limits', 'full-width', 'define', 'libraries'],
    ['values'],
    ['base'],
    ['errors'],
    ['validation', 'basic'],
    ['vocabularies', 'numbers', 'dates'],
    ['fields'],
    ['markers', 'properties'],
    ['schemas', 'input'],
    ['standard'],
  ],
  tree: [
    ['errors'],
    ['structure'],
    ['mapping', 'dom', 'observing', 'links', 'annotations'],
    ['behaviors'],
    ['nodes', 'operations', 'lock'],
    ['serializer'],
    ['fs'],
  ],
};

const DOORS = ['index', 'internal'];

function placeOf(file) {
  const [name, , room] = relative(resolve(import.meta.dirname, '../packages'), file).split(sep);
  const ownRoom = room?.replace(/\.[jt]s$/, '');
  return { name, room: ownRoom, floor: floors[name]?.findIndex((rooms) => rooms.includes(ownRoom)) };
}

export const direction = {
  meta: { type: 'problem', schema: [] },
  create(context) {
    const from = placeOf(context.filename);
    if (from.floor === undefined || DOORS.includes(from.room)) return {};
    if (from.floor < 0) {
      const message = `Give ${from.name}/${from.room} a floor in scripts/lint-rooms.mjs.`;
      return { Program: (node) => context.report({ node, message }) };
    }
    const check = (node) => {
      const specifier = node.source?.value;
      if (!specifier?.startsWith('.')) return;
      const to = placeOf(resolve(dirname(context.filename), specifier));
      if (to.room === from.room || (to.floor >= 0 && to.floor < from.floor)) return;
      context.report({ node, message: `${from.room} must not know ${to.room}, which is not on a floor below it.` });
    };
    return { 'ImportDeclaration, ImportExpression, TSImportType, ExportNamedDeclaration, ExportAllDeclaration': check };
  },
};
