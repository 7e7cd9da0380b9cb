import { adaptedBy, type Requirement } from '@adaptree/component';
import { InvalidArgumentError, type Class } from '@adaptree/interface';
import { checkInterfaceOrClass, describe, getOrCreate, isNative, isObject } from '@adaptree/interface/internal';
import { unmanaged } from 'inversify';
import { injectionsOf, ownMetadata } from './services.js';

/** What a constructor adapts, by the position of the parameter. */
export type AdaptedParameters = Map<number, Requirement>;

const declared = new WeakMap<object, AdaptedParameters>();

/** TypeScript writes `Object` for a type that does not exist at run time. */
function parameterClass(Class: object, index: number): Class | undefined {
  const type = ownMetadata<unknown[]>('design:paramtypes', Class)?.[index];
  return typeof type === 'function' && !(isNative(type) && type.name === 'Object') ? type : undefined;
}

/**
 * Marks a constructor parameter as an object that the class adapts. Without an argument, the parameter's class is
 * read from `emitDecoratorMetadata`. Parameter decorators need `experimentalDecorators`.
 */
export function adapted(
  ...required: [required?: Requirement]
): (target: object, propertyKey: undefined, index: number) => void {
  if (required.length > 0) checkInterfaceOrClass(required[0], 'adapted: the requirement');
  return (target, propertyKey, index) => {
    if (propertyKey !== undefined) throw new InvalidArgumentError('@adapted is for the parameters of a constructor.');
    const requirement = required[0] ?? parameterClass(target, index);
    if (!requirement) {
      throw new InvalidArgumentError(
        `The class of parameter ${index} of ${describe(target)} is not known at run time. ` +
          'Name it, as in @adapted(IPage), or give the parameter a class as its type and turn on emitDecoratorMetadata.',
      );
    }
    getOrCreate(declared, target, (): AdaptedParameters => new Map()).set(index, requirement);
    unmanaged()(target, undefined, index);
  };
}

/** The class whose constructor's parameters count: the nearest that shows any of its own. */
function ownerOfParameters(Class: Class): Class {
  for (let each: unknown = Class; typeof each === 'function'; each = Object.getPrototypeOf(each)) {
    if (declared.has(each) || each.length > 0 || parameterClass(each, 0)) return each;
  }
  return Class;
}

/** The parameters that the nearest class with any has marked. */
function markedParameters(Class: Class): AdaptedParameters | undefined {
  for (let each: unknown = Class; isObject(each); each = Object.getPrototypeOf(each)) {
    const marked = declared.get(each);
    if (marked) return new Map([...marked].sort(([a], [b]) => a - b));
  }
  return undefined;
}

function isInjected(Class: Class, index: number): boolean {
  const injection = injectionsOf(Class).constructorArguments[index];
  return injection?.value !== undefined && !injection.isFromTypescriptParamType;
}

/** The first parameters that have a class as their type, and no `@inject`. */
function typedParameters(Class: Class): AdaptedParameters {
  const parameters: AdaptedParameters = new Map();
  for (let index = 0; ; index++) {
    const injection = injectionsOf(Class).constructorArguments[index];
    const type = parameterClass(Class, index);
    if (!type || (injection && !injection.isFromTypescriptParamType)) return parameters;
    parameters.set(index, type);
  }
}

/** The parameters with `@adapted`; else the first ones, as many as `required` or `@adapter` list or as have no `@inject`. */
export function adaptedParameters(Class: Class, required: readonly Requirement[] | undefined): AdaptedParameters {
  const owner = ownerOfParameters(Class);
  if (declared.has(owner)) return markedParameters(owner)!;

  // A base's marks still hold for a constructor that has those places free, unless it says otherwise.
  const inherited = markedParameters(owner);
  const fits = !!inherited && [...inherited.keys()].every((index) => index < owner.length && !isInjected(owner, index));
  const listed = required ?? adaptedBy(Class);
  if (listed) {
    const positions = fits && inherited.size === listed.length ? [...inherited.keys()] : [...listed.keys()];
    return new Map(positions.map((position, index) => [position, listed[index]!]));
  }
  const typed = typedParameters(owner);
  if (typed.size > 0) return typed;
  if (fits) return new Map([...inherited].map(([index, marked]) => [index, parameterClass(owner, index) ?? marked]));
  throw new InvalidArgumentError(`${describe(Class)} does not say what it adapts: mark a parameter with @adapted.`);
}
