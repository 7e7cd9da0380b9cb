// Builds the workspaces into one package under dist/, and then the examples.
import { chmodSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { bundleCommonJs } from './build/commonjs.mjs';
import { compileExamples, compileWorkspaces } from './build/compile.mjs';
import { forUsers } from './build/declarations.mjs';
import { forBundlers, replaceFolder, withRelativeImports } from './build/files.mjs';
import { bundleProgram, isOfProgram } from './build/program.mjs';
import { forWorkerd } from './build/workerd.mjs';
import { root } from './run.mjs';
import { manifest, sourceDigest, stampFile, workspaces } from './sources.mjs';

const digest = sourceDigest();
rmSync(stampFile, { force: true });

const { modules, declarations } = compileWorkspaces();
const ofLibrary = (files) => withRelativeImports([...files].filter((file) => !isOfProgram(file)));
const flatModules = ofLibrary(modules);
replaceFolder('dist', {
  cjs: await bundleCommonJs(flatModules),
  esm: forBundlers(flatModules),
  workerd: forWorkerd(),
  types: forUsers(ofLibrary(declarations)),
  bin: await bundleProgram(modules),
});
chmodSync(join(root, manifest.bin.adaptree), 0o755);
replaceFolder('examples/dist', { '.': compileExamples() });

// The API reports are made from each workspace's own declarations, in which the others are still named as packages.
for (const name of [...workspaces, 'entries']) {
  const own = [...declarations].filter(([path]) => path.startsWith(`${name}/`));
  const files = own.map(([path, text]) => [path.slice(name.length + 1), text]);
  replaceFolder(join(name === 'entries' ? '.' : 'packages', name, 'dist'), { '.': files });
}
writeFileSync(stampFile, digest);
