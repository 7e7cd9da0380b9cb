/** How deep the objects in the input of `parse` may nest. */
export const MAX_DEPTH = 1000;

/** How long the text of a number, a date or a truth value may be, and how many digits an exact number may have. */
export const MAX_LITERAL = 10_000;

/** How deep fields may nest whose class overrides the validation. Each such level takes room on the call stack. */
export const MAX_OVERRIDE_DEPTH = 500;

/** How many issues `parse` and `standardSchema` give before they stop, unless they are told otherwise. */
export const MAX_ISSUES = 1000;

/** How many digits input may have above or below a fraction's line. Reducing a fraction takes quadratic time. */
export const MAX_FRACTION_DIGITS = 1000;

/** How far from zero the exponent of a decimal in input may be. `toFixed` writes that many digits. */
export const MAX_EXPONENT = 10_000;

/** How many objects the names of one form may spell, unless `parse` is told otherwise. Two bytes can spell one. */
export const MAX_FORM_OBJECTS = 150_000;

/** How many nested schemas are written out for OpenAPI 3.0. Schemas that share others can multiply at each level. */
export const MAX_INLINED = 10_000;

/** How many different durations one input may have, where Temporal is a polyfill. That takes 0.1 ms to make each. */
export const MAX_DURATIONS = 10_000;
