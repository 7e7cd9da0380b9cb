// The start of `adaptree`. The module of `--app` registers its classes with the installed copy that it imports, so that
// copy's program must do the work. This file finds it, and loads no copy before that.
import { realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { parseArgs } from 'node:util';

const load = createRequire(__filename);

function manifestOfApp(): string | undefined {
  const { app } = parseArgs({ options: { app: { type: 'string' } }, strict: false }).values;
  if (typeof app !== 'string') return undefined;
  try {
    return createRequire(realpathSync(app)).resolve('adaptree/package.json');
  } catch {
    // Loading the module will tell what is wrong.
    return undefined;
  }
}

const manifest = manifestOfApp() ?? load.resolve('adaptree/package.json');
const { bin } = load(manifest) as { bin?: { adaptree?: string } };
const start = bin?.adaptree && realpathSync(resolve(manifest, '..', bin.adaptree));

if (!start) {
  console.error('adaptree: The module of --app imports an earlier adaptree, which has no command. Upgrade that one.');
  process.exitCode = 1;
} else if (start === realpathSync(__filename)) {
  void import('./program.js').then(({ runProgram }) => runProgram());
} else {
  load(start);
}
