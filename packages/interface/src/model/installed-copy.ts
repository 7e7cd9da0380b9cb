import { isObject } from './helpers.js';

/** Every installed copy of adaptree uses this key, each with a value of its own. */
const copyKey = Symbol.for('adaptree.interface');
const thisCopy = Symbol('adaptree');

const REMEDY =
  'Find the other with `npm ls adaptree`. Let plugins list adaptree as a peer dependency, and keep a bundler from ' +
  'taking it in twice. For Next and others, see adaptree/docs/toolchains.md.';

/** Lets another installed copy tell that an object, or every instance of a prototype, is not its own. */
export function stampCopy(object: object): void {
  Object.defineProperty(object, copyKey, { value: thisCopy });
}

/** Whether any installed copy has stamped the object. */
export function isStamped(object: object): boolean {
  return copyKey in object;
}

/** The end of a refusal, if its cause is that the value comes from another installed copy. */
export function foreignCopyHint(value: unknown): string {
  const isForeign = isObject(value) && isStamped(value) && Reflect.get(value, copyKey) !== thisCopy;
  return isForeign ? ` It comes from a second installed copy of adaptree. ${REMEDY}` : '';
}

/** Two copies share no registry and no declaration, which would otherwise show only as things that do not happen. */
export function warnOfSecondCopy(): void {
  const key = Symbol.for('adaptree.loadedCopies');
  const count = Number(Reflect.get(globalThis, key) ?? 0) + 1;
  Reflect.defineProperty(globalThis, key, { value: count, configurable: true });
  if (count !== 2) return;
  console.warn(
    `adaptree is loaded twice. The copies do not see each other's interfaces, registrations or sites. ${REMEDY}`,
  );
}
