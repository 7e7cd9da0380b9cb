/** What a `File` stands for. `other` is a named pipe, a socket or a device. */
export type FileKind = 'file' | 'symlink' | 'other';

export type EntryKind = FileKind | 'directory';
