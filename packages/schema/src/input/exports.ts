export { create } from './create.js';
export type { Draft } from './defaults.js';
export type { IssueOptions } from './options.js';
export { parse, safeParse, type ParseOptions, type ParseResult } from './parse.js';
