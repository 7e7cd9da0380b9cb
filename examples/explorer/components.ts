import { provideAdapter } from 'adaptree/component';
import { alsoProvides, defineInterface } from 'adaptree/interface';
import { makeSite, registerLocationAdapters } from 'adaptree/location';
import { Directory, File } from 'adaptree/tree/fs';
import type { Entry } from './nodes.js';

/** What the explorer says about a file. */
export const ISummary = defineInterface<{ text: string }>('explorer.ISummary');

const IText = defineInterface<File>('explorer.IText');
const IMarkdown = defineInterface<File>('explorer.IMarkdown', { extends: [IText] });
export const ICode = defineInterface<File>('explorer.ICode', { extends: [IText] });
const IManifest = defineInterface<File>('explorer.IManifest', { extends: [IText] });

const kinds = [
  [/^package\.json$/, IManifest],
  [/\.md$/i, IMarkdown],
  [/\.[cm]?[jt]sx?$/i, ICode],
  [/\.(txt|json|ya?ml|html|css|py)$/i, IText],
] as const;

const LARGEST_TEXT = 1_000_000;
const count = (text: string, pattern: RegExp): number => text.match(pattern)?.length ?? 0;

/** The most specific adapter wins: code has none of its own here, and so gets the one for text. */
export function registerComponents(): void {
  registerLocationAdapters();
  provideAdapter((file) => ({ text: file.linkTarget ? `a link to ${file.linkTarget}` : `${file.byteLength} bytes` }), {
    required: [File],
    provided: ISummary,
  });
  provideAdapter((file) => ({ text: `${count(file.text, /\n|.$/g)} lines` }), {
    required: [IText],
    provided: ISummary,
  });
  provideAdapter((file) => ({ text: `titled ${/^#+ (.{0,50})/m.exec(file.text)?.[1] ?? 'nothing'}` }), {
    required: [IMarkdown],
    provided: ISummary,
  });
  provideAdapter((file) => ({ text: `the package ${JSON.parse(file.text).name ?? 'without a name'}` }), {
    required: [IManifest],
    provided: ISummary,
  });
}

/** Gives a site its own adapter for code. It applies while that site is current. */
export function overrideCode(site: object): void {
  makeSite(site).registerAdapter(
    (file) => ({ text: `${count(file.text, /^export /gm)} exports (site's own adapter)` }),
    {
      required: [ICode],
      provided: ISummary,
    },
  );
}

/** Declares what kind of file a node is, or makes it a site if it is a folder with a package.json. */
export function classify(node: Entry): Entry {
  if (node instanceof Directory) {
    if (node.has('package.json')) makeSite(node);
  } else {
    const kind = kinds.find(([pattern]) => pattern.test(node.name ?? ''))?.[1];
    if (kind && node.kind === 'file' && node.byteLength <= LARGEST_TEXT) alsoProvides(node, kind);
  }
  return node;
}
