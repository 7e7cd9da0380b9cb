import { createRequire } from 'node:module';

/** Not `import()`, which Jest has only behind a flag. */
export async function importPackage(name: string): Promise<unknown> {
  return createRequire(__filename)(name);
}
