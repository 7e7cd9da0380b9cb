export { create } from './create.js';
export { parse, safeParse, type ParseResult } from './parse.js';
