export { adapterHooks, conform, type AdapterHook } from './adaptation/adapt.js';
export {
  alsoProvides,
  classImplements,
  classImplementsFirst,
  classImplementsOnly,
  directlyProvidedBy,
  directlyProvides,
  implementedBy,
  noLongerProvides,
  providedBy,
} from './declarations/declarations.js';
export type { Decorator } from './declarations/class-decorator.js';
export { implementer, implementerOnly, provider } from './declarations/decorators.js';
export { defineInterface, type InterfaceOptions } from './definitions/define.js';
export { isInterface } from './checks/describe.js';
export { documented, getDoc } from './declarations/doc.js';
export { AdaptationError, InvalidArgumentError, MultipleInvalid } from './model/errors.js';
export { Invalid } from './model/invalid.js';
export { Interface } from './definitions/root.js';
export { attribute, Method, method, type Members } from './model/members.js';
export { Attribute, type MemberTraits } from './model/interface.js';
export type { Checked, Class, InterfaceObject, Provided, ProvidedByAll, Specification } from './model/interface.js';
export {
  BrokenImplementation,
  BrokenMethodImplementation,
  DoesNotImplement,
  verifyClass,
  verifyObject,
  type VerifyOptions,
} from './definitions/verify.js';
export type { Hint } from './model/defaults.js';
