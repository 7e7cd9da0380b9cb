import { fieldPropertyNames, fieldsOfProperties, hasFieldProperties } from '@adaptree/schema/internal';
import { suppressing } from '@adaptree/tree/internal';
import type { NodeType } from '../registry.js';
import { instantiate, isStructural } from '../types/instances.js';

type SharedDefaults = ReadonlyMap<string, readonly unknown[]>;

function sharedDefaultsOf(instance: object): SharedDefaults | undefined {
  if (!hasFieldProperties(instance)) return undefined;
  const defaults = fieldsOfProperties(instance).map((field) => [
    field.missingValue,
    field.defaultFactory ?? field.default,
  ]);
  return new Map([...fieldPropertyNames(instance).keys()].map((name, index) => [name, defaults[index]!]));
}

/**
 * What the constructor of a class makes, which is what loading starts from. That may depend on the site and on the
 * time, so a sample serves one text, or one loaded record.
 */
export class Sample {
  /** The fields that the constructor makes, less the transient ones. */
  readonly fieldNames: string[] = [];
  /**
   * By the name of a field property, what its field gives to all objects alike: a choice, or a mark for "missing".
   * `undefined` if the class has no field properties.
   */
  readonly sharedDefaults: SharedDefaults | undefined;
  private untouched: object | undefined = undefined;

  /** `instance` is new. It is looked at now, and may be filled afterwards. */
  constructor(
    readonly type: NodeType,
    instance: object,
  ) {
    for (const key of Object.getOwnPropertyNames(instance)) {
      if (!isStructural(instance, key) && !type.transient.has(key)) this.fieldNames.push(key);
    }
    this.sharedDefaults = sharedDefaultsOf(instance);
  }

  static take(type: NodeType): Sample {
    const instance = suppressing(undefined, () => instantiate(type));
    const sample = new Sample(type, instance);
    sample.untouched = instance;
    return sample;
  }

  /** An instance that stays as the constructor made it. Most records need none. */
  instance(): object {
    return (this.untouched ??= suppressing(undefined, () => instantiate(this.type)));
  }
}
