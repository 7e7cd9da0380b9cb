import { posix } from 'node:path';
import { entryPoints, moduleOf } from '../sources.mjs';

// With the flag `nodejs_als` alone, workerd offers AsyncLocalStorage by an import and in no other way. Without the flag
// the import fails, so it is a dynamic one, by a name that bundlers leave alone. It settles before the first request.
const setup = `import { useAsyncLocalStorage } from '../esm/component/index.js';

const name = ['node', 'async_hooks'].join(':');
if (!globalThis.process?.getBuiltinModule) {
  import(/* @vite-ignore */ /* webpackIgnore: true */ name).then(
    (hooks) => useAsyncLocalStorage(hooks.AsyncLocalStorage),
    () => {},
  );
}
`;

/** The entry points for Cloudflare's workerd: those for bundlers, after the runtime's async context is handed in. */
export function forWorkerd() {
  const files = new Map([
    ['package.json', '{ "type": "module", "sideEffects": true }\n'],
    ['setup.js', setup],
  ]);
  for (const entry of entryPoints) {
    const top = posix.relative(posix.dirname(entry), '.') || '.';
    files.set(`${entry}.js`, `import '${top}/setup.js';\nexport * from '${top}/../esm/${moduleOf(entry)}.js';\n`);
  }
  return files;
}
