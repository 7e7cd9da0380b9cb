// An eslint rule that forbids import circles, of types too. It follows relative imports alone, as the packages
// themselves stand in one direction.
import { readFileSync, statSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import ts from 'typescript';

/** By file. An editor keeps the rule loaded, so an entry holds only while the file is unchanged. */
const known = new Map();

function targetOf(file, specifier) {
  return specifier.startsWith('.') ? resolve(dirname(file), specifier.replace(/\.js$/, '.ts')) : undefined;
}

function importsOf(file) {
  const changedAt = statSync(file, { throwIfNoEntry: false })?.mtimeMs;
  if (changedAt === undefined) return [];
  if (known.get(file)?.changedAt !== changedAt) {
    const { importedFiles } = ts.preProcessFile(readFileSync(file, 'utf8'));
    known.set(file, { changedAt, imports: importedFiles.flatMap(({ fileName }) => targetOf(file, fileName) ?? []) });
  }
  return known.get(file).imports;
}

/** The shortest chain of imports from one file to another, both included, or `undefined`. */
function chainBetween(start, end) {
  // The map grows as it is read.
  const chains = new Map([[start, [start]]]);
  for (const [file, chain] of chains) {
    if (file === end) return chain;
    for (const next of importsOf(file)) {
      if (!chains.has(next)) chains.set(next, [...chain, next]);
    }
  }
  return undefined;
}

export const noCircles = {
  meta: { type: 'problem', schema: [] },
  create(context) {
    const file = context.filename;
    const check = (node) => {
      const specifier = node.source?.value;
      const target = typeof specifier === 'string' && targetOf(file, specifier);
      const chain = target && chainBetween(target, file);
      if (!chain) return;
      const circle = [file, ...chain].map((each) => relative(dirname(file), each)).join(' -> ');
      context.report({ node, message: `Import circle: ${circle}. Move what both need to a file below them.` });
    };
    return { 'ImportDeclaration, ImportExpression, TSImportType, ExportNamedDeclaration, ExportAllDeclaration': check };
  },
};
