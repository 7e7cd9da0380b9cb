import { copyHook } from '@adaptree/copy';
import { Slot } from '../structure/slot.js';

export function randomUuid(): string {
  const { crypto } = globalThis;
  if (crypto.randomUUID) return crypto.randomUUID();
  // Browsers offer `randomUUID` on secure pages only.
  const bytes = crypto.getRandomValues(new Uint8Array(16));
  bytes[6] = (bytes[6]! & 0x0f) | 0x40;
  bytes[8] = (bytes[8]! & 0x3f) | 0x80;
  const digits = Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('');
  return digits.replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
}

/** Holds a uuid. The hook is here and not on the node, whose class may want one of its own. */
export class Identity {
  constructor(private value?: string) {}

  /** A random one is drawn on first use: few are ever read, and workers may draw none while their modules load. */
  get uuid(): string {
    this.value ??= randomUuid();
    return this.value;
  }

  get isDrawn(): boolean {
    return this.value !== undefined;
  }

  [copyHook](): Identity {
    return new Identity();
  }
}

export const identities = new Slot<Identity>('uuid', () => new Identity());

/** A uuid that is not drawn yet is known to nobody, and so cannot clash. */
export function drawnUuidOf(node: object): string | undefined {
  const identity = identities.get(node);
  return identity?.isDrawn ? identity.uuid : undefined;
}

export function uuidOf(node: object): string | undefined {
  return identities.get(node)?.uuid;
}
