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
    ['storing'],
  ],
  serializer: [
    ['errors', 'registry', 'adapters'],
    ['format', 'path'],
    ['types'],
    ['codecs'],
    ['reading', 'writing'],
    ['rows', 'serialize', 'deserialize'],
    ['contract'],
  ],
  fs: [
    ['kinds', 'errors', 'encoding'],
    ['names', 'ignore'],
    ['disk'],
    ['baseline', 'writing'],
    ['origin', 'journal'],
    ['file', 'permissions', 'opening'],
    ['appearance', 'listing', 'serializing'],
    ['saving'],
    ['directory'],
  ],
  store: [
    ['errors', 'types', 'store-registry'],
    ['engines'],
    ['tables'],
    ['permissions'],
    ['nodes', 'set-up'],
    ['sites', 'commit', 'plugin-tables'],
    ['catalog'],
    ['transaction', 'copying'],
    ['log'],
    ['pruning', 'operating'],
    ['exports', 'checking', 'inspecting'],
    ['importing'],
    ['store'],
    ['open'],
  ],
  'store/catalog': [
    ['errors', 'values'],
    ['model'],
    ['tables'],
    ['records'],
    ['search'],
    ['querying', 'keeping'],
    ['indexer'],
  ],
  security: [['model'], ['errors', 'rule'], ['nodes'], ['acl', 'questions', 'explaining']],
};

const DOORS = ['index', 'internal'];

/** The room of a file in its package, and then in that room, if it has floors of its own. */
function placesOf(file) {
  const [name, , ...path] = relative(resolve(import.meta.dirname, '../packages'), file).split(sep);
  const [room, inner] = path.map((part) => part.replace(/\.[jt]s$/, ''));
  const placeIn = (house, own) => ({
    name: house,
    room: own,
    floor: floors[house]?.findIndex((rooms) => rooms.includes(own)),
  });
  return [placeIn(name, room), placeIn(`${name}/${room}`, inner)].filter(({ floor }) => floor !== undefined);
}

export const direction = {
  meta: { type: 'problem', schema: [] },
  create(context) {
    const places = placesOf(context.filename);
    if (places.length === 0 || DOORS.includes(places[0].room)) return {};
    const homeless = places.find(({ floor }) => floor < 0);
    if (homeless) {
      const message = `Give ${homeless.name}/${homeless.room} a floor in scripts/lint-rooms.mjs.`;
      return { Program: (node) => context.report({ node, message }) };
    }
    const check = (node) => {
      const specifier = node.source?.value;
      if (!specifier?.startsWith('.')) return;
      const targets = placesOf(resolve(dirname(context.filename), specifier));
      const depth = places.findIndex(({ room }, at) => room !== targets[at]?.room);
      if (depth < 0) return;
      const [from, to = { room: specifier }] = [places[depth], targets[depth]];
      if (to.floor >= 0 && to.floor < from.floor) return;
      context.report({ node, message: `${from.room} must not know ${to.room}, which is not on a floor below it.` });
    };
    return { 'ImportDeclaration, ImportExpression, TSImportType, ExportNamedDeclaration, ExportAllDeclaration': check };
  },
};
