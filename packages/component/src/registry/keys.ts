import { Interface } from '@adaptree/interface';
import { badArgument, checkArray, checkFunction, checkInterface, type Spec } from '@adaptree/interface/internal';
import { checkInterfaceOrClass, checkOptions, checkString, isSameList } from '@adaptree/interface/internal';
import { adaptedBy, declaredInterface, declaredName } from './declarations.js';
import type { AdapterOptions, RegistrationKind, Requirement } from './types.js';

/** What decides where a registration is filed. */
export interface Key {
  readonly kind: RegistrationKind;
  readonly isWrapper: boolean;
  readonly required: readonly Requirement[];
  readonly specs: readonly Spec[];
  readonly provided: Interface;
  readonly name: string;
  readonly before: readonly string[];
  readonly after: readonly string[];
}

/** What a table needs of a registration. */
export interface Entry extends Key {
  /** Rises with each registration, in any registry. */
  readonly serial: number;
}

function hasName(kind: RegistrationKind): boolean {
  return kind === 'adapter' || kind === 'utility';
}

/** Whether a key holds one registration. Subscribers, handlers and wrappers share theirs. */
export function isExclusive({ kind, isWrapper }: Key): boolean {
  return hasName(kind) && !isWrapper;
}

export function isSameKey(a: Key, b: Key): boolean {
  const sameSpecs = isSameList(a.specs, b.specs);
  return (
    sameSpecs && a.kind === b.kind && a.isWrapper === b.isWrapper && a.provided === b.provided && a.name === b.name
  );
}

const KEY_OPTIONS = ['required', 'provided', 'name'];
const NO_NAMES: readonly string[] = Object.freeze([]);

/** Checks the options of a `register…` or `unregister…` call, and fills them in from the component's declarations. */
export function keyOf(kind: RegistrationKind, component: unknown, options: AdapterOptions, isFactory = true): Key {
  checkOptions(options, 'The second argument', hasName(kind) ? [...KEY_OPTIONS, 'before', 'after'] : KEY_OPTIONS);
  const required = kind === 'utility' ? [] : (options.required ?? adaptedBy(component));
  if (!required) throw badArgument('required', 'given, or declared with @adapter', required);
  checkArray(required, 'required');
  return {
    kind,
    isWrapper: false,
    required: Object.freeze([...required]),
    specs: [...required].map((each, index) => checkInterfaceOrClass(each, `required[${index}]`)),
    provided: kind === 'handler' ? Interface : providedOf(component, options, isFactory),
    name: nameOf(kind, component, options),
    before: namesOf(options.before, 'before'),
    after: namesOf(options.after, 'after'),
  };
}

export function factoryKeyOf(kind: RegistrationKind, factory: unknown, options: AdapterOptions): Key {
  return keyOf(kind, checkFunction(factory, kind === 'handler' ? 'The handler' : 'The factory'), options);
}

export function wrapperKeyOf(kind: 'adapter' | 'utility', wrapper: unknown, options: AdapterOptions): Key {
  checkFunction(wrapper, 'The wrapper');
  checkOptions(options, 'The second argument', kind === 'adapter' ? KEY_OPTIONS : ['provided', 'name']);
  return { ...keyOf(kind, wrapper, options), isWrapper: true };
}

/** `provided: undefined` is refused rather than filled in: that is what an import cycle looks like. */
function providedOf(component: unknown, options: AdapterOptions, isFactory: boolean): Interface {
  if (!('provided' in options) && component !== undefined) return declaredInterface(component, isFactory);
  checkInterface(options.provided, 'provided');
  return options.provided as Interface;
}

function nameOf(kind: RegistrationKind, component: unknown, { name }: AdapterOptions): string {
  if (hasName(kind)) return checkString(name === undefined ? declaredName(component) : name, 'name');
  if (name) throw badArgument(`The name of a ${kind}`, 'left out', name);
  return '';
}

function namesOf(given: string | readonly string[] | undefined, option: string): readonly string[] {
  if (given === undefined) return NO_NAMES;
  if (typeof given === 'string') return [given];
  if (!Array.isArray(given)) throw badArgument(option, 'a name or an array of names', given);
  return Array.from(given, (name, index) => checkString(name, `${option}[${index}]`));
}
