// Node loads a number or date library with `require`, on first use. A bundler needs an import that it can see and drop.
// So each has two loaders, and this leaves each build with its own.
import { readdirSync, renameSync, rmSync } from 'node:fs';

const bundled = (folder) =>
  readdirSync(folder).flatMap((file) => (file.includes('.bundled.') ? `${folder}/${file}` : []));

for (const file of bundled('dist/cjs/libraries')) rmSync(file);
for (const file of bundled('dist/esm/libraries')) renameSync(file, file.replace('.bundled.', '.'));
