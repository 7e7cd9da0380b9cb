export { Directory, type DirectoryOptions } from './directory.js';
export type { FileKind } from './disk.js';
export { FileSystemError } from './errors.js';
export { File } from './file.js';
