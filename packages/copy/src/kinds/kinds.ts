import { Attribute } from '@adaptree/interface';
import { isRegistration } from '@adaptree/component/internal';
import { getOrCreate, isGlobal, isNative, ownerOf } from '@adaptree/interface/internal';
import { builtInKind, type CopiedKind } from './built-ins.js';
import { hasPrivateMembers } from './private-members.js';

/** How the objects with one prototype are copied. */
export type Kind = CopiedKind | { readonly name: 'shared' } | { readonly name: 'refused'; readonly reason: string };

const SHARED: Kind = { name: 'shared' };
const ORDINARY: Kind = { name: 'object' };

const IMMUTABLE = /^(?:Temporal\.|Intl\.|Blob$|CryptoKey$|KeyObject$)/;
const WITHOUT_HIDDEN_STATE = /^(?:Object|Array|Iterator|\w+Error)$/;

function ownValue(prototype: object, key: PropertyKey): unknown {
  return Object.getOwnPropertyDescriptor(prototype, key)?.value;
}

/** The name of a prototype's class, if that is one of the runtime's. */
function builtInName(prototype: object): string {
  const owner = ownerOf(prototype);
  return owner && (isNative(owner) || isGlobal(owner)) ? owner.name : '';
}

/** Whether instances are linked into something that runs. A copy would take part in it, and disturb the original. */
function isLive(prototype: object): boolean {
  const keys = Object.getOwnPropertyNames(prototype);
  const isNodeHandle = keys.includes('hasRef') && keys.includes('unref');
  // A file stream's handle is a plain number, which its copy would close.
  const isNodeStream = keys.includes('_undestroy');
  const isAsyncStorage = keys.includes('getStore') && keys.includes('enterWith');
  const isVueEffect = keys.includes('runIfDirty');
  const isOfMobX = keys.some((key) => key.startsWith('isMobX'));
  const hasListeners = /^(?:EventTarget|AbortController)$/.test(builtInName(prototype));
  return isNodeHandle || isNodeStream || isAsyncStorage || isVueEffect || isOfMobX || hasListeners;
}

function reasonToRefuse(prototype: object): string | undefined {
  const hasNativeParts = [ownerOf(prototype), ownValue(prototype, 'next')].some(
    (fn) => typeof fn === 'function' && isNative(fn),
  );
  if (hasNativeParts && !WITHOUT_HIDDEN_STATE.test(builtInName(prototype)))
    return 'its state is hidden in the runtime.';
  if (isLive(prototype)) return 'it is live, as a timer or an observable is, and a copy would disturb the original.';
  return hasPrivateMembers(prototype) ? 'its class has #private members.' : undefined;
}

function classify(start: object): Kind {
  if (start instanceof Attribute || start === Attribute.prototype || isRegistration(start)) return SHARED;
  let reason: string | undefined;
  for (let prototype: object | null = start; prototype !== null; prototype = Object.getPrototypeOf(prototype)) {
    const tag = ownValue(prototype, Symbol.toStringTag);
    if (typeof tag === 'string' && IMMUTABLE.test(tag)) return SHARED;
    const builtIn = builtInKind(builtInName(prototype));
    if (builtIn) return reason ? { name: 'refused', reason } : builtIn;
    reason ??= reasonToRefuse(prototype);
  }
  return reason ? { name: 'refused', reason } : ORDINARY;
}

const kinds = new WeakMap<object, Kind>();

export function kindOf(prototype: object | null): Kind {
  return prototype === null ? ORDINARY : getOrCreate(kinds, prototype, () => classify(prototype));
}
