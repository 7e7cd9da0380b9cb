import type { Class } from '@adaptree/interface';
import { expected } from '../serializer/errors.js';
import { registerNodeType } from '../serializer/registry.js';
import { addStyle } from '../serializer/styles/all.js';
import { isBytes } from '../structure/bytes.js';
import { contentOf, File, fileKinds } from './file.js';
import { PERMISSION_BITS, permissions, permissionsOf } from './permissions.js';

/** A stored directory holds its content and no path, so a file that is read back can never point at the disk. */
export function registerWithSerializer(Directory: Class<object>): void {
  registerNodeType('adaptree.fs.Directory', Directory);
  registerNodeType('adaptree.fs.File', File);
  addStyle<File>({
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
  });
  addStyle({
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
