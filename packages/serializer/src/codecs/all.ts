import { STATE_KINDS, type ByStateKind } from '@adaptree/tree/internal';
import { aclsCodec } from './acls.js';
import { annotationsCodec } from './annotations.js';
import type { Codec, ContentCodec } from './codec.js';
import { markersCodec, siteCodec } from './declarations.js';
import { domCodec } from './dom.js';
import { fieldsCodec } from './fields.js';
import { childrenCodec, nodespacesCodec, uuidCodec } from './mapping.js';
import { observedCodec, observerCodec } from './observing.js';

const contentCodecs: ContentCodec[] = [domCodec, observedCodec, observerCodec];

const codecsByKind: ByStateKind<readonly Codec[]> = {
  annotations: [annotationsCodec],
  acls: [aclsCodec],
  markers: [markersCodec],
  site: [siteCodec],
  // One for both, as a class may turn either into the other.
  fields: [fieldsCodec],
  fieldProperties: [fieldsCodec],
  uuid: [uuidCodec],
  children: [childrenCodec],
  nodespaces: [nodespacesCodec],
  content: contentCodecs,
};

/** For a family of nodes that this package cannot import. Call it before there is such a node. */
export function addCodec<T extends object>(codec: ContentCodec<T>): void {
  contentCodecs.push(codec);
}

export function codecsOf(object: object): Codec[] {
  const codecs = new Set(STATE_KINDS.flatMap((kind) => codecsByKind[kind]));
  return [...codecs].filter((codec) => codec.applies(object));
}

export function contentCodecsOf(object: object): ContentCodec[] {
  return contentCodecs.filter((codec) => codec.applies(object));
}
