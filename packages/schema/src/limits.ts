/** How deep the objects in the input of `parse` may nest. */
export const MAX_DEPTH = 1000;

/** How long the text of a number, a date or a truth value may be, and how many digits an exact number may have. */
export const MAX_LITERAL = 10_000;

/** How deep fields may nest whose class overrides the validation. Each such level takes room on the call stack. */
export const MAX_OVERRIDE_DEPTH = 500;
