/**
 * What the bridge uses of an InversifyJS 7 or 8 `Container`.
 * It goes by shape, as inversify's own type differs between its CommonJS and ESM builds.
 */
export interface ContainerShape {
  bind(identifier: never): unknown;
  get(identifier: never, options?: { name: string }): unknown;
  isBound(identifier: never): boolean;
  unbind(identifier: never): unknown;
}

/** What a binding's constraint is told of a request. */
export interface Request {
  readonly serviceIdentifier: unknown;
  readonly name: unknown;
  readonly tags: ReadonlyMap<unknown, unknown>;
  /** The request for the service into which this one is injected. */
  getAncestor(): Request | undefined;
}

/** What a dynamic value is told of the container that was asked. */
export interface Context {
  getAll(identifier: unknown): unknown[];
}

/** The last step of a binding, from which it can be told apart later. */
export interface Bound {
  getIdentifier(): { id: number };
}

interface Constrainable extends Bound {
  when(constraint: (request: Request) => boolean): Bound;
  whenTagged(key: symbol, value: unknown): Bound;
}

/** The same container, with the arguments that the bridge gives it. */
export interface Container extends ContainerShape {
  bind(identifier: unknown): {
    to(Class: unknown): { inTransientScope(): Constrainable };
    toDynamicValue(build: (context: Context) => unknown): { inTransientScope(): Constrainable };
    toConstantValue(value: unknown): Bound;
  };
  get(
    identifier: unknown,
    options?: { name?: string; optional?: boolean; tag?: { key: symbol; value: unknown } },
  ): unknown;
  register(Plugin: unknown): void;
  unbind(identifier: unknown): unknown;
  /** Version 7 has this, and its `unbind` is asynchronous. */
  unbindSync?(identifier: unknown): void;
}

export type ContainerClass = new (options?: { parent: Container }) => Container;

export function unbind(container: Container, binding: Bound): void {
  (container.unbindSync ?? container.unbind).call(container, binding.getIdentifier());
}

/** inversify's own class, in the container's version. A subclass's constructor may take anything. */
export function plainClassOf(container: Container): ContainerClass {
  let owner: object = container;
  for (let each: object | null = container; each; each = Object.getPrototypeOf(each)) {
    if (Object.hasOwn(each, 'register')) owner = each;
  }
  return owner.constructor as ContainerClass;
}
