import { ISite } from '@adaptree/component';
import { ownRegistry } from '@adaptree/component/internal';
import { directlyProvidedBy, directlyProvides } from '@adaptree/interface';
import { hasOwnDeclaration } from '@adaptree/interface/internal';
import { expected } from '../errors.js';
import type { Json } from '../format.js';
import type { Codec } from './codec.js';

export const markersCodec: Codec = {
  applies: () => true,
  parts: ['provides'],
  save(node, saving) {
    if (!hasOwnDeclaration(node)) return undefined;
    const declared = directlyProvidedBy(node);
    // Getting its registry makes it an `ISite` again.
    const markers = ownRegistry(node) ? declared.filter((iface) => iface !== ISite) : declared;
    return { provides: markers.map((iface) => saving.markerId(iface)) };
  },
  load(node, { provides }, loading) {
    if (provides === undefined && !hasOwnDeclaration(node)) return;
    directlyProvides(node, ...loading.readMarkers(provides as Json | undefined));
  },
};

export const siteCodec: Codec = {
  applies: () => true,
  parts: ['site'],
  save: (node) => (ownRegistry(node) ? { site: true } : undefined),
  // The reader lists the sites, and its caller gives them their registries once the tree is in place.
  load(_node, { site }) {
    if (site !== undefined && site !== true) expected('site to be true');
  },
};
