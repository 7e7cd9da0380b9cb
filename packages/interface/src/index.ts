export { adapterHooks, conform, type AdapterHook } from './adapt.js';
export {
  alsoProvides,
  classImplements,
  classImplementsOnly,
  directlyProvidedBy,
  directlyProvides,
  implementedBy,
  noLongerProvides,
  providedBy,
} from './declarations.js';
export { implementer, implementerOnly, provider, type Decorator } from './decorators.js';
export { defineInterface, type InterfaceOptions } from './define.js';
export { isInterface } from './describe.js';
export { documented, getDoc } from './doc.js';
export { AdaptationError, Invalid, InvalidArgumentError, MultipleInvalid } from './errors.js';
export { Interface } from './interface.js';
export { Attribute, attribute, Method, method, type Members, type MemberTraits } from './members.js';
export type { Checked, Class, Provided, ProvidedByAll, Specification } from './interface.js';
export {
  BrokenImplementation,
  BrokenMethodImplementation,
  DoesNotImplement,
  verifyClass,
  verifyObject,
  type VerifyOptions,
} from './verify.js';
