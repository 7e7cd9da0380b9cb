// For adaptree's own packages. The root package does not export this, and it may change in any release.
export type { RegistryHook } from './adapt.js';
export {
  badArgument,
  checkArray,
  checkClass,
  checkInterface,
  checkInterfaceOrClass,
  checkObject,
  checkOptions,
  checkString,
  isObject,
  notDefinedYet,
} from './arguments.js';
export { isGlobal, isNative, ownerOf, sourceOf } from './class-specs.js';
export { abridge, describe, withExtras } from './describe.js';
export { invariantsOf } from './create.js';
export { linearize } from './linearize.js';
export { copyDeclaration, declareProxy, specOf, unwrap } from './object-specs.js';
export { clock, getOrCreate, interfaceSpec, rootSpec, Spec } from './spec.js';
