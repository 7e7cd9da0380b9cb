import type { Class } from '@adaptree/interface';
import { getOrCreate, isNative } from '@adaptree/interface/internal';
import type { Field } from '../base/field.js';
import { isOwnField } from '../base/options.js';
import { MAX_DURATIONS } from '../limits.js';
import { IChoice, ITimedelta } from '../markers.js';
import { tagOf } from '../values/shapes.js';
import { PastLimit } from './issue-log.js';

/** Keeps down the cost of one input's Temporal values, which the polyfill is slow to make. */
export class TemporalValues {
  private byField: WeakMap<Field, Map<string, object>> | undefined;
  /** No option changes what the text of a duration means, so all of our own fields share these. */
  private durations: Map<string, object> | undefined;
  private durationCount = 0;

  constructor(private maxDurations: number | undefined) {}

  /**
   * What `read` makes of a text. A Temporal value cannot change, so equal texts share one.
   * @throws PastLimit for one duration too many.
   */
  share(field: Field, text: string, read: () => unknown): unknown {
    const known = this.byField?.get(field)?.get(text) ?? this.knownDuration(field, text);
    if (known) return known;
    const value = read();
    if (typeof value !== 'object' || value === null) return value;
    const tag = tagOf(value);
    if (tag === 'Temporal.Duration' && !IChoice.providedBy(field)) this.count(value);
    if (!tag.startsWith('Temporal.') || !isOwnField(field)) return value;
    if (ITimedelta.providedBy(field)) (this.durations ??= new Map()).set(text, value);
    else getOrCreate((this.byField ??= new WeakMap()), field, () => new Map()).set(text, value);
    return value;
  }

  private knownDuration(field: Field, text: string): object | undefined {
    const known = this.durations?.get(text);
    return known && ITimedelta.providedBy(field) && isOwnField(field) ? known : undefined;
  }

  private count(duration: object): void {
    this.maxDurations ??= isNative(duration.constructor as Class) ? Infinity : MAX_DURATIONS;
    if (++this.durationCount <= this.maxDurations) return;
    const reason = `The input has more than ${this.maxDurations} different durations, the limit of maxDurations.`;
    throw new PastLimit(undefined, reason);
  }
}
