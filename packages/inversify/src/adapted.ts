import { adaptedBy, type Requirement } from '@adaptree/component';
import { InvalidArgumentError, type Class } from '@adaptree/interface';
import { checkInterfaceOrClass, describe, getOrCreate, isNative, isObject } from '@adaptree/interface/internal';
import { injectFromBase, unmanaged } from 'inversify';

/** What a constructor adapts, by the position of the parameter. */
export type AdaptedParameters = Map<number, Requirement>;

const declared = new WeakMap<object, AdaptedParameters>();

/** inversify loads reflect-metadata. */
function metadata<T>(key: string, Class: object): T | undefined {
  return (Reflect as { getMetadata?(key: string, target: object): T }).getMetadata?.(key, Class);
}

/** TypeScript writes `Object` for a type that does not exist at run time. */
function parameterClass(Class: object, index: number): Class | undefined {
  const type = metadata<unknown[]>('design:paramtypes', Class)?.[index];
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

/** What inversify knows of each parameter. It offers no function for this, so both versions are tested. */
function injections(Class: object): readonly ({ isFromTypescriptParamType?: boolean } | undefined)[] {
  const known = metadata<{ constructorArguments: [] }>('@inversifyjs/core/classMetadataReflectKey', Class);
  return known?.constructorArguments ?? [];
}

/** The parameters with `@adapted`; else the first ones, as many as `required` or `@adapter` list or as have no `@inject`. */
export function adaptedParameters(Class: Class, required: readonly Requirement[] | undefined): AdaptedParameters {
  for (let each: unknown = Class; isObject(each); each = Object.getPrototypeOf(each)) {
    const own = declared.get(each);
    if (own) return new Map([...own].sort(([a], [b]) => a - b));
  }
  const listed = required ?? adaptedBy(Class);
  if (listed) return new Map(listed.entries());

  const inferred: AdaptedParameters = new Map();
  for (let index = 0; injections(Class)[index]?.isFromTypescriptParamType ?? !injections(Class)[index]; index++) {
    const type = parameterClass(Class, index);
    if (!type) break;
    inferred.set(index, type);
  }
  if (inferred.size > 0) return inferred;
  throw new InvalidArgumentError(`${describe(Class)} does not say what it adapts: mark a parameter with @adapted.`);
}

/** A class for the container to build in place of `Class`. It has the same injections, and adds the adapted objects. */
export function builderFor(Class: Class, positions: readonly number[], objects: () => readonly unknown[]): Class {
  const Adapter = Class as unknown as new (...args: unknown[]) => object;
  class Builder extends Adapter {
    // @ts-expect-error it gives another object, so that an adapter's class is the user's own
    constructor(...args: unknown[]) {
      positions.forEach((position, index) => (args[position] = objects()[index]));
      return new Adapter(...args);
    }
  }
  Object.defineProperty(Builder, 'name', { value: Class.name });
  for (const position of positions) {
    // inversify refuses a base class that leaves a parameter undescribed.
    if (!injections(Class)[position]) unmanaged()(Class, undefined, position);
    unmanaged()(Builder, undefined, position);
  }
  injectFromBase({ extendConstructorArguments: true, extendProperties: true })(Builder);
  return Builder;
}
