import { ISite, withSite } from 'adaptree/component';
import { copy } from 'adaptree/copy';
import { directlyProvidedBy } from 'adaptree/interface';
import { getNearestSite, getParents, getPath, getRoot, inside, LocationIterator, traverse } from 'adaptree/location';
import { Directory, File } from 'adaptree/tree/fs';
import { classify, ICode, ISummary, overrideCode } from './components.js';
import { ifReadable, walk, type Entry } from './nodes.js';

const MOST_SITES = 10;

function describeFile(file: File): string {
  let summary: string;
  try {
    summary = withSite(file, () => ISummary(file).text);
  } catch {
    summary = 'cannot be read';
  }
  return `  ${getPath(file)}  [site ${getPath(getNearestSite(file))}]  ${summary}`;
}

export function* summary(root: Directory): Generator<string> {
  const nodes = walk(root);
  const unreadable = nodes.filter((node) => !ifReadable(() => classify(node)));
  const folders = nodes.filter((node) => node instanceof Directory);
  const files = nodes.filter((node) => node instanceof File);
  const sites = folders.filter((folder) => ISite.providedBy(folder));
  yield `${folders.length} folders, ${files.length} files, ${unreadable.length} unreadable`;

  yield `Sites (${sites.length}):`;
  for (const site of sites.slice(0, MOST_SITES)) yield `  ${getPath(site)}`;
  if (sites.length > MOST_SITES) yield `  and ${sites.length - MOST_SITES} more`;

  yield 'The first file of each kind, and code in a site that overrides its adapter:';
  const sample = new Set(new Map(files.toReversed().map((file) => [directlyProvidedBy(file)[0], file])).values());
  const overridden = files.find((file) => ICode.providedBy(file) && getNearestSite(file) !== root);
  if (overridden) {
    overrideCode(getNearestSite(overridden));
    sample.add(overridden);
  }
  yield* files.filter((file) => sample.has(file)).map(describeFile);

  const original = [...sites, ...folders, ...files].find((node) => node !== root && !unreadable.includes(node));
  yield* original ? copyReport(original, root) : ['There is nothing here to copy.'];
}

function copyReport(original: Entry, root: Directory): string[] {
  const originals = walk(original);
  const before = originals.map(getPath).join();

  const duplicate = copy(original);
  const wasDetached = duplicate.__parent__ === null;
  let name = 'copy';
  while (root.has(name)) name += '-2';
  root.set(name, duplicate);

  const copies = walk(duplicate);
  const isContained =
    wasDetached && copies.length === originals.length && copies.every((node) => inside(node, duplicate));
  const yesOrNo = (fact: boolean): string => (fact ? 'yes' : 'NO');
  return [
    `Copied ${getPath(original)} (${copies.length} nodes) and attached it at ${getPath(duplicate)}, in memory only:`,
    `  nothing outside was copied: ${yesOrNo(isContained)}`,
    `  the original is unchanged: ${yesOrNo(walk(original).map(getPath).join() === before)}`,
  ];
}

export function* location(root: Directory, path: string): Generator<string> {
  const node = traverse(root, path);
  for (const each of LocationIterator(node)) if (each instanceof Directory) ifReadable(() => classify(each));
  yield `path:          ${getPath(node)}`;
  yield `root:          ${getPath(getRoot(node))}`;
  yield `parents:       ${getParents(node).map(getPath).join('  ') || 'none'}`;
  yield `nearest site:  ${getPath(getNearestSite(node))}`;
}
