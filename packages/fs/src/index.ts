export { Directory, type DirectoryOptions } from './directory.js';
export type { FileKind } from './kinds.js';
export { FileSystemError } from './errors.js';
export { File } from './file.js';
