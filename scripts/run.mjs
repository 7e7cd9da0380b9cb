import { spawnSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));

/** Runs a command to its end, and stops this script if it fails. */
export function run(command, args, options = {}) {
  // On Windows, npm and npx are batch files.
  const shell = process.platform === 'win32' && command !== process.execPath;
  const { status, error, stdout } = spawnSync(command, args, { cwd: root, stdio: 'inherit', shell, ...options });
  if (status !== 0) {
    console.error(`${stdout ?? ''}Failed: ${command} ${args.join(' ')}`, error?.message ?? '');
    process.exit(status ?? 1);
  }
  return String(stdout ?? '');
}

export function tsc(args, options) {
  run(process.execPath, [createRequire(import.meta.url).resolve('typescript/bin/tsc'), ...args], options);
}
