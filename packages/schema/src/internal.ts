// For adaptree's own packages. The root package does not export this, and it may change in any release.
// It loads a few small modules, where the index loads them all.
export { TextLine } from './basic/text.js';
export { librariesAtHand } from './libraries/at-hand.js';
export { protectMembers } from './properties/hidden-members.js';
export {
  fieldPropertyNames,
  fieldsOfProperties,
  hasFieldProperties,
  isFieldValueKey,
  forgetFieldValues,
  restoreFieldValue,
  storedFieldValues,
  type StoredValue,
} from './properties/stored-values.js';
export { unstoredFieldProperties, watchFieldProperties, withoutWatchers } from './properties/watching.js';
export { isComplex, isDecimal, isFraction } from './values/number-kinds.js';
