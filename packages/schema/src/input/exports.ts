export { create } from './create.js';
export type { IssueOptions } from './options.js';
export { parse, safeParse, type Parsed, type ParseOptions, type ParseResult } from './parse.js';
