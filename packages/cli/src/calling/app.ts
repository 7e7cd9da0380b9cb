// The module that `--app` names.
import { Console } from 'node:console';
import { existsSync, statSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import type { StoreOptions } from '@adaptree/store';
import { sentenceOf } from '../terminal/errors.js';
import { tell } from '../terminal/output.js';

interface Exports {
  readonly __esModule?: boolean;
  readonly default?: unknown;
}

function adviceOn(error: unknown, file: string): string {
  const { code } = Object(error) as NodeJS.ErrnoException;
  const cannotRun = code === 'ERR_UNKNOWN_FILE_EXTENSION' || code === 'ERR_UNSUPPORTED_TYPESCRIPT_SYNTAX';
  if (!/\.[cm]?tsx?$/.test(file) || !(cannotRun || error instanceof SyntaxError)) return '';
  return ` If Node ${process.versions.node} cannot run this TypeScript, name the compiled module.`;
}

function isPlainObject(value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return false;
  return [Object.prototype, null].includes(Object.getPrototypeOf(value));
}

export async function loadApp(file: string): Promise<StoreOptions> {
  const name = JSON.stringify(file);
  if (!existsSync(file) || statSync(file).isDirectory()) throw new Error(`There is no module at ${name}, for --app.`);
  // What the application logs must not end up in an export, or in JSON.
  Object.assign(console, new Console(process.stderr));
  let options: unknown;
  try {
    const exported = ((await import(pathToFileURL(file).href)) as Exports).default as Exports | undefined;
    // A compiler has put the default export of a CommonJS module one level down.
    options = await (exported?.__esModule ? exported.default : exported);
  } catch (cause) {
    const problem = sentenceOf(cause).replace(/\.$/, '');
    throw new Error(`Could not load ${name}: ${problem}.${adviceOn(cause, file)}`, { cause });
  }
  if (options === undefined) tell(`${name} has no default export, so the store gets none of the program's options.`);
  else if (!isPlainObject(options)) throw new Error(`The default export of ${name} must be the options of openStore.`);
  return options ?? {};
}
