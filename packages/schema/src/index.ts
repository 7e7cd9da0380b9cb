export { ConstraintNotSatisfied, RequiredMissing, ValidationError, WrongType } from './errors.js';
export { Field, type FieldOptions } from './field.js';
export { Text, TextLine } from './text.js';
