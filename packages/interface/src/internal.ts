// For adaptree's own packages. The root package does not export this, and it may change in any release.
export type { RegistryHook } from './adaptation/adapt.js';
export {
  badArgument,
  checkArray,
  checkFunction,
  checkInterface,
  checkInterfaceOrClass,
  checkObject,
  checkOptions,
  checkString,
  idTaken,
  notDefinedYet,
  wantedBy,
} from './checks/arguments.js';
export { abridge, describe } from './checks/describe.js';
export { classDecorator } from './declarations/class-decorator.js';
export { invariantsOf } from './definitions/create.js';
export { withAbilities } from './definitions/define.js';
export { isGlobal, isNative, ownerOf, sourceOf } from './model/classes.js';
export { getOrCreate, isObject, isPromise, isSameList, isUnwantedPromise } from './model/helpers.js';
export { foreignCopyHint, isStamped, stampCopy } from './model/installed-copy.js';
export {
  addSelfReference,
  SelfReference,
  selfReferenceKey,
  selfReferenceOf,
  realLocation,
} from './specs/self-references.js';
export type { Subclass } from './model/subclass.js';
export { tokensOf } from './model/source-tokens.js';
export { prototypeOf } from './specs/class-specs.js';
export { linearize } from './specs/linearize.js';
export {
  copyDeclaration,
  declareProxy,
  hasOwnDeclaration,
  isBookkeeping,
  specOf,
  unwrap,
} from './specs/object-specs.js';
export { isOurNodeClass, noteNodeClasses } from './specs/own-classes.js';
export { clock, interfaceSpec, rootSpec, Spec } from './specs/spec.js';
