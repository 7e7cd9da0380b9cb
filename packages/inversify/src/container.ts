/** The last step of a binding, from which it can be told apart later. */
export interface BoundShape {
  getIdentifier(): unknown;
}

/** A binding that is yet to get its constraint. */
export interface ConstrainableShape extends BoundShape {
  when(constraint: (request: { readonly name: unknown }) => boolean): BoundShape;
}

/** A binding that is yet to get its scope. */
export interface ScopableShape {
  inTransientScope(): ConstrainableShape;
}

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

/** The same container, with the arguments that the bridge gives it. */
export interface Container {
  bind(identifier: unknown): {
    to(Class: unknown): ScopableShape;
    toDynamicValue(build: () => unknown): ScopableShape;
  };
  get(identifier: unknown, options?: { name: string }): unknown;
  isBound(identifier: unknown): boolean;
  unbind(identifier: unknown): unknown;
  /** Version 7 has this, and its `unbind` is asynchronous. */
  unbindSync?(identifier: unknown): void;
}

export function unbind(container: Container, binding: BoundShape): void {
  (container.unbindSync ?? container.unbind).call(container, binding.getIdentifier());
}
