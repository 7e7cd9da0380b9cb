import { defineInterface, type Interface } from '@adaptree/interface';
import { checkString, describe } from '@adaptree/interface/internal';
import { KeyError } from '../errors.js';
import { innerKey, isReserved, outerKey } from '../mapping/base.js';
import { membersOf } from '../mapping/members.js';
import { builtIn } from '../mapping/plumbing.js';
import type { Behavior } from '../mapping/types.js';
import type { Aliaser } from './aliasers.js';

/** The members that `Alias` adds. */
export interface AliasMembers {
  /** Translates the keys. Without one they pass as they are. */
  aliaser: Aliaser | null;
}

/** A node with `Alias`. */
export const IAlias: Interface<AliasMembers> = defineInterface<AliasMembers>('adaptree.tree.IAlias', {
  members: membersOf<AliasMembers>({ attributes: ['aliaser'] }),
});

function translate(node: object, direction: keyof Aliaser, key: string | undefined): string | undefined {
  const { aliaser } = node as AliasMembers;
  return aliaser && typeof key === 'string' ? aliaser[direction](key) : key;
}

/** An `aliaser` maps outer keys to inner ones. Children are named, and errors speak, by the outer key. */
export const Alias: Behavior<AliasMembers> = builtIn('Alias', { provides: [IAlias] }, (Base) => {
  class Aliased extends Base {
    override get(key: string): unknown {
      const inner = translate(this, 'unalias', key);
      return inner === undefined ? undefined : super.get(inner);
    }

    override set(key: string, child: unknown): this {
      const inner = translate(this, 'unalias', checkString(key, 'The key of a child'));
      if (inner !== undefined) return super.set(inner, child);
      throw new KeyError(`The aliaser of ${describe(this)} does not know the key ${describe(key)}.`, this, key);
    }

    override delete(key: string): boolean {
      const inner = translate(this, 'unalias', key);
      return inner !== undefined && super.delete(inner);
    }

    override keys(): IterableIterator<string> {
      return [...super.keys()].flatMap((key) => translate(this, 'alias', key) ?? []).values();
    }

    override [innerKey](key: string): string | undefined {
      const inner = translate(this, 'unalias', key);
      return inner === undefined ? undefined : super[innerKey](inner);
    }

    override [isReserved](key: string): boolean {
      const inner = translate(this, 'unalias', key);
      return inner !== undefined && super[isReserved](inner);
    }

    override [outerKey](key: string): string | undefined {
      return translate(this, 'alias', super[outerKey](key));
    }
  }
  Object.assign(Aliased.prototype, { aliaser: null });
  return Aliased;
});
