import { ACL_PREFIX, annotationsOf } from '@adaptree/tree/internal';
import { pairsIn, type Codec } from './codec.js';

export const annotationsCodec: Codec = {
  applies: () => true,
  parts: ['annotations'],
  save(node) {
    const values = annotationsOf.get(node);
    return values && { annotations: [...values] };
  },
  load(node, parts) {
    // Those that the constructor made give way.
    if (!parts.annotations && !annotationsOf.get(node)) return;
    const values = new Map<string, unknown>();
    for (const [id, value] of pairsIn(parts, 'annotations')) if (!id.startsWith(ACL_PREFIX)) values.set(id, value);
    annotationsOf.set(node, values);
  },
};
