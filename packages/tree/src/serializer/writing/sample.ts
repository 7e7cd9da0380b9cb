import { hasPrivateMembers } from '@adaptree/copy/internal';
import { describe, getOrCreate, isNative, ownerOf } from '@adaptree/interface/internal';
import { fieldPropertyNames, fieldsOfProperties } from '@adaptree/schema/internal';
import { suppressing } from '../../mapping/events.js';
import { messageOf } from '../errors.js';
import type { NodeType } from '../registry.js';
import { stylesOf } from '../styles/all.js';
import type { Style } from '../styles/style.js';
import { instantiate, isStructural } from '../types/instances.js';
import { refusal, type Way } from './way.js';

/** A new instance of a class, which shows what loading will start from, and what follows from it for all instances. */
export interface Sample {
  readonly type: NodeType;
  readonly fresh: object;
  readonly properties: ReadonlyMap<string | symbol, PropertyDescriptor>;
  /** The fields that the constructor makes, less the transient ones. */
  readonly fieldNames: readonly string[];
  /** By the name of a field property, what its field gives to all objects alike: a choice, or a mark for "missing". */
  readonly sharedDefaults: ReadonlyMap<string, readonly unknown[]>;
  readonly styles: readonly Style[];
  /** Whether the class has state that only an `INodeSerializer` can reach. */
  readonly isOpaque: boolean;
}

/** Finding out means reading the source of each class in the chain. */
const opaque = new WeakMap<object, boolean>();

function hasHiddenState(prototype: object): boolean {
  for (let each = prototype; Object.getPrototypeOf(each) !== null; each = Object.getPrototypeOf(each)) {
    const owner = ownerOf(each);
    if (hasPrivateMembers(each) || (owner && isNative(owner))) return true;
  }
  return false;
}

/** A file that could not be read back is worse than none, so the constructor is tried now. */
function build(type: NodeType, way: Way): object {
  try {
    return suppressing(undefined, () => instantiate(type));
  } catch (cause) {
    const advice = 'If its constructor needs arguments, pass the option `create` to registerNodeType().';
    throw refusal(way, `${describe(type.id)} could not be built again: ${messageOf(cause)}\n${advice}`, { cause });
  }
}

function sharedDefaultsOf(fresh: object): Map<string, unknown[]> {
  const names = [...fieldPropertyNames(fresh).keys()];
  const defaults = fieldsOfProperties(fresh).map((field) => [
    field.missingValue,
    field.defaultFactory ?? field.default,
  ]);
  return new Map(names.map((name, index) => [name, defaults[index]!]));
}

export function takeSample(type: NodeType, way: Way): Sample {
  const fresh = build(type, way);
  const prototype = type.Class.prototype as object;
  const keys = Reflect.ownKeys(fresh).filter((key) => !isStructural(fresh, key));
  return {
    type,
    fresh,
    properties: new Map(keys.map((key) => [key, Object.getOwnPropertyDescriptor(fresh, key)!])),
    fieldNames: keys.filter((key): key is string => typeof key === 'string' && !type.transient.has(key)),
    sharedDefaults: sharedDefaultsOf(fresh),
    styles: stylesOf(fresh),
    isOpaque: getOrCreate(opaque, prototype, () => hasHiddenState(prototype)),
  };
}
