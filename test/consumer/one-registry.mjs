// Every entry point given as an argument loads, and `import` and `require` get the very same exports.
import assert from 'node:assert/strict';
import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);
for (const entry of process.argv.slice(2)) {
  const imported = await import(`adaptree/${entry}`);
  const required = Object.entries(require(`adaptree/${entry}`));
  assert.ok(required.length > 0);
  for (const [name, value] of required) assert.equal(imported[name], value, `${entry}: ${name}`);
}
