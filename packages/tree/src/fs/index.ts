export { Directory, type DirectoryOptions } from './directory.js';
export { FileSystemError } from './errors.js';
export { File, type FileKind } from './file.js';
