import type { Class } from '@adaptree/interface';
import { registerNodeType } from '@adaptree/serializer';
import { addCodec, expected } from '@adaptree/serializer/internal';
import { isBytes } from '@adaptree/tree/internal';
import { contentOf, File, fileKinds } from './file.js';
import { PERMISSION_BITS, permissions, permissionsOf } from './permissions.js';

/** A stored directory holds its content and no path, so a file that is read back can never point at the disk. */
export function registerWithSerializer(Directory: Class<object>): void {
  registerNodeType('adaptree.fs.Directory', Directory);
  registerNodeType('adaptree.fs.File', File);
  addCodec<File>({
    applies: (object) => object instanceof File,
    parts: ['data', 'symlink'],
    save: (file) => ({
      data: contentOf(file, { inPassing: true }).slice(),
      symlink: file.kind === 'symlink' || undefined,
    }),
    load(file, { data, symlink }) {
      file.bytes = isBytes(data) ? data : expected('the data of a file to be bytes');
      if (symlink === true) fileKinds.set(file, 'symlink');
      else if (symlink !== undefined) expected('symlink to be true');
    },
    restore(file, parts) {
      file.bytes = parts.data as Uint8Array;
      fileKinds.set(file, parts.symlink ? 'symlink' : 'file');
    },
  });
  addCodec({
    applies: (object) => object instanceof File || object instanceof Directory,
    parts: ['mode'],
    save: (node) => ({ mode: permissionsOf(node) }),
    load(node, { mode }) {
      if (mode === undefined) return;
      const isValid = typeof mode === 'number' && (mode & PERMISSION_BITS) === mode;
      permissions.set(node, isValid ? mode : expected(`mode to be an integer from 0 to ${PERMISSION_BITS}`));
    },
  });
}
