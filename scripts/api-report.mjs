// Compares the built declarations with the reports in api/, or with --update rewrites the reports.
import { mkdirSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Extractor, ExtractorConfig } from '@microsoft/api-extractor';
import { root } from './run.mjs';
import { entryPoints } from './sources.mjs';

const update = process.argv.includes('--update');
const scratch = mkdtempSync(join(tmpdir(), 'adaptree-api-'));
const problems = [];
mkdirSync(join(root, 'api'), { recursive: true });

for (const entry of entryPoints) {
  const [name, ...subpath] = entry.split('/');
  const folder = join(root, 'packages', name);
  const declarations = join(folder, 'dist', ...subpath, 'index.d.ts');
  const reportFileName = `${entry.replace('/', '-')}.api.md`;
  const compilerOptions = { strict: true, target: 'es2022', module: 'node16', types: [], skipLibCheck: true };
  const config = ExtractorConfig.prepare({
    packageJsonFullPath: join(folder, 'package.json'),
    configObjectFullPath: undefined,
    configObject: {
      projectFolder: folder,
      mainEntryPointFilePath: declarations,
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
  for (const [line] of report.matchAll(/^(?!\s*\/\/|>).*\bany\b.*$/gm)) problems.push(`${entry}: uses any: ${line}`);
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
