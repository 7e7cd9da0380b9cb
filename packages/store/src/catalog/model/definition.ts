import { InvalidArgumentError } from '@adaptree/interface';
import { badArgument, checkFunction, checkInterfaceOrClass, checkOptions } from '@adaptree/interface/internal';
import { describe, isObject, isPromise, specOf, type Spec } from '@adaptree/interface/internal';
import { Link } from '@adaptree/tree';
import type { IndexOptions, IndexType } from '../../types.js';
import type { Filing, Scalar } from '../values/entries.js';
import { EXPECTED, notOfType, scalarOf } from '../values/scalars.js';

const OPTIONS = ['of', 'type', 'value', 'many', 'fold', 'unique', 'version'];

export type UniqueAmong = 'store' | 'parent' | 'site';

/** Gives the id of a link's target, if that is a row. */
export type IdOfTarget = (link: Link) => string | undefined;

function checkFlag(value: unknown, argument: string): boolean {
  if (value === undefined || typeof value === 'boolean') return value === true;
  throw badArgument(argument, 'true or false', value);
}

/** An index as the store knows it. Users get an object that has only its conditions and orders. */
export class IndexDefinition implements Filing {
  readonly of: Spec;
  /** `undefined` for a class, whose name a bundler may change. */
  readonly interfaceId: string | undefined;
  readonly type: IndexType;
  /** Whether a node can have several entries. */
  readonly many: boolean;
  readonly fold: boolean;
  readonly isSortable: boolean;
  readonly unique: UniqueAmong | undefined;
  readonly version: number;
  private readonly value: (node: object) => unknown;

  constructor(
    readonly id: string,
    options: IndexOptions<object, IndexType, boolean>,
  ) {
    if (typeof id !== 'string' || id === '') throw badArgument('defineIndex: the id', 'a string that is not empty', id);
    const call = `defineIndex(${describe(id)})`;
    checkOptions(options, `${call}: the options`, OPTIONS);
    const { of, type, value, unique, version = 1 } = options;
    this.of = checkInterfaceOrClass(of, `${call}: of`);
    this.interfaceId = 'providedBy' in of ? of.id : undefined;
    if (typeof type !== 'string' || !Object.hasOwn(EXPECTED, type)) {
      throw badArgument(`${call}: type`, `one of ${Object.keys(EXPECTED).join(', ')}`, type);
    }
    this.type = type;
    checkFunction(value, `${call}: value`);
    this.value = value;
    this.many = checkFlag(options.many, `${call}: many`) || type === 'text';
    this.fold = checkFlag(options.fold, `${call}: fold`);
    if (this.fold && type !== 'string') throw new InvalidArgumentError(`${call}: only the type 'string' takes fold.`);
    if (unique !== undefined && !['store', 'parent', 'site'].includes(unique)) {
      throw badArgument(`${call}: unique`, "'store', 'parent' or 'site'", unique);
    }
    if (unique && type === 'text') throw new InvalidArgumentError(`${call}: a text cannot be unique. Use 'string'.`);
    this.unique = unique;
    if (!Number.isSafeInteger(version) || version < 1) {
      throw badArgument(`${call}: version`, 'a whole number from 1', version);
    }
    this.version = version;
    this.isSortable = !this.many && type !== 'link';
  }

  /**
   * `undefined` for a node of another type. User code.
   * @throws what `value` throws, or an error that says what is wrong with its result.
   */
  scalarsOf(node: object, idOfTarget: IdOfTarget): Scalar[] | undefined {
    if (!specOf(node).implies(this.of)) return undefined;
    const { value, type } = this;
    const scalars: Scalar[] = [];
    for (const each of this.listed(value(node))) {
      if (each === null || each === undefined) {
        // Without a title, the body must not become the first string.
        if (type === 'text') scalars.push('');
        continue;
      }
      const isLink = type === 'link' && each instanceof Link;
      const scalar = isLink ? idOfTarget(each) : scalarOf(type, each);
      if (scalar !== undefined) scalars.push(scalar);
      else if (!isLink) throw notOfType('Its value', type, each);
    }
    return scalars;
  }

  private listed(result: unknown): Iterable<unknown> {
    if (isPromise(result)) {
      result.then(undefined, () => {});
      throw new InvalidArgumentError('Its value is a promise. The function must not be async.');
    }
    if (!this.many || result === null || result === undefined) return [result];
    if (isObject(result) && Symbol.iterator in result) return result as Iterable<unknown>;
    if (this.type === 'text') return [result];
    throw badArgument('Its value', 'a list, as the index has `many`', result);
  }
}
