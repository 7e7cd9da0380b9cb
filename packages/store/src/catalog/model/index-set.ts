// The indexes of one program, beside those that the database knows.
import { createHash } from 'node:crypto';
import { InvalidArgumentError } from '@adaptree/interface';
import { checkArray, describe } from '@adaptree/interface/internal';
import { registeredProviders } from '@adaptree/serializer/contract';
import type { StoredIndex } from '../../tables/settings.js';
import { definitionOf } from './define.js';
import type { IndexDefinition } from './definition.js';

/** An index of this program, with the number under which the database files its rows. */
export interface FiledIndex {
  readonly definition: IndexDefinition;
  readonly number: number;
}

/** How a program's indexes stand to the stored ones. */
export interface Comparison {
  readonly own: readonly FiledIndex[];
  /** The numbers of the stored definitions that this program lacks. */
  readonly others: readonly number[];
  /** This program's definitions that are not stored. */
  readonly missing: readonly IndexDefinition[];
}

/** Two definitions with the same one give the same rows. */
function fingerprintOf({ id, of, interfaceId, type, many, fold, unique, version }: IndexDefinition): string {
  const text = JSON.stringify([id, type, many, fold, unique, version, interfaceId, registeredProviders(of)]);
  return createHash('sha256').update(text).digest('base64url').slice(0, 22);
}

export class IndexSet {
  /** Called when a transaction sees rows that another process has noted. */
  onBehind: (() => void) | undefined = undefined;
  readonly fingerprints = new Map<IndexDefinition, string>();
  private last: { stored: readonly StoredIndex[] | undefined; comparison: Comparison } | undefined = undefined;

  /** It takes the option `indexes`, and goes by the types that are registered now. */
  constructor(option: unknown) {
    const byId = new Map<string, IndexDefinition>();
    for (const [at, index] of checkArray(option as unknown[], 'openStore: indexes').entries()) {
      const definition = definitionOf(index, `openStore: indexes[${at}]`);
      if ((byId.get(definition.id) ?? definition) !== definition) {
        throw new InvalidArgumentError(`openStore: two indexes have the id ${describe(definition.id)}. Rename one.`);
      }
      byId.set(definition.id, definition);
      this.fingerprints.set(definition, fingerprintOf(definition));
    }
  }

  compareWith(stored: readonly StoredIndex[] | undefined): Comparison {
    if (this.last && this.last.stored === stored) return this.last.comparison;
    const numbers = new Map(stored?.map(({ fingerprint, number }) => [fingerprint, number]));
    const own: FiledIndex[] = [];
    const missing: IndexDefinition[] = [];
    for (const [definition, fingerprint] of this.fingerprints) {
      const number = numbers.get(fingerprint);
      if (number === undefined) missing.push(definition);
      else own.push({ definition, number });
      numbers.delete(fingerprint);
    }
    this.last = { stored, comparison: { own, others: [...numbers.values()], missing } };
    return this.last.comparison;
  }
}
