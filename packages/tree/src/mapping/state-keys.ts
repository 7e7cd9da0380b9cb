import { isBookkeeping } from '@adaptree/interface/internal';
import { isFieldValueKey } from '@adaptree/schema/internal';
import { isContentsKey } from '../structure/appearance.js';
import { Slot } from '../structure/slot.js';
import type { StateKind } from '../structure/state-kinds.js';
import { MappingBase } from './base.js';

/** The kind of state that an own property holds. It is `undefined` for an object's place and our bookkeeping. */
export function stateKindAt(object: object, key: string | symbol): StateKind | undefined {
  if (typeof key === 'string') {
    if (key === '__parent__' || key === '__name__') return undefined;
    return key === 'storage' && object instanceof MappingBase ? 'children' : 'fields';
  }
  if (isBookkeeping(key) || isContentsKey(key)) return undefined;
  return Slot.at(key)?.kind ?? (isFieldValueKey(key) ? 'fieldProperties' : 'fields');
}
