// Compares the built declarations with the reports in api/, or with --update rewrites the reports.
import { mkdirSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { Extractor, ExtractorConfig } from '@microsoft/api-extractor';
import { root } from './run.mjs';
import { entryPoints, moduleOf } from './sources.mjs';

/** TypeScript keeps a base's type parameters only beside exactly this signature, which it then drops. */
const MIXIN_SIGNATURE = 'new (...args: any[]): Properties;';

const update = process.argv.includes('--update');
const scratch = mkdtempSync(join(tmpdir(), 'adaptree-api-'));
const problems = [];
mkdirSync(join(root, 'api'), { recursive: true });

for (const entry of entryPoints) {
  const folder = join(root, 'packages', entry.split('/')[0]);
  const [name, ...path] = `${moduleOf(entry)}.d.ts`.split('/');
  const declarations = join(name === 'entries' ? join(root, name) : folder, 'dist', ...path);
  // A list of exports is reported with the declarations that it gathers.
  const gathered = name === 'entries' ? readFileSync(declarations, 'utf8').match(/@adaptree\/\w+/g) : [];
  const reportFileName = `${entry.replace('/', '-')}.api.md`;
  const compilerOptions = { strict: true, target: 'es2022', module: 'node16', types: [], skipLibCheck: true };
  const config = ExtractorConfig.prepare({
    packageJsonFullPath: join(folder, 'package.json'),
    configObjectFullPath: undefined,
    configObject: {
      projectFolder: folder,
      mainEntryPointFilePath: declarations,
      bundledPackages: [`@adaptree/${basename(folder)}`, ...gathered],
      compiler: { overrideTsconfig: { compilerOptions, files: [declarations] } },
      newlineKind: 'lf',
      apiReport: {
        enabled: true,
        reportFileName,
        reportFolder: join(root, 'api'),
        reportTempFolder: scratch,
        // Types that are not exported still shape the signatures that use them.
        includeForgottenExports: true,
      },
    },
  });
  const result = Extractor.invoke(config, {
    localBuild: update,
    messageCallback: (message) => (message.handled = true),
  });
  if (result.apiReportChanged && !update) problems.push(`${entry}: the API differs from api/${reportFileName}.`);

  const report = readFileSync(join(scratch, reportFileName), 'utf8');
  for (const [line] of report.matchAll(/^(?!\s*\/\/|>).*\bany\b.*$/gm)) {
    if (line.trim() !== MIXIN_SIGNATURE) problems.push(`${entry}: uses any: ${line}`);
  }
  for (const [, line] of report.matchAll(/^\/\/ @public \(undocumented\)\n(export .*)/gm)) {
    problems.push(`${entry}: has no doc comment: ${line}`);
  }
}
rmSync(scratch, { recursive: true });

if (problems.length > 0) {
  console.error(`${problems.join('\n')}\nIf a change is meant, and breaks no program, run: npm run api -- --update`);
  process.exit(1);
}
console.log(`The API of ${entryPoints.length} entry points matches its reports.`);
