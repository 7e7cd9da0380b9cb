/** A subclass that is not abstract, unlike its base. It serves where the base has no type parameters to lose. */
export type PlainSubclass<Base, Properties> = Omit<Base, 'prototype'> &
  (Base extends abstract new (...args: infer Args) => infer Instance
    ? new (...args: Args) => Instance & Properties
    : never);

/** In an intersection with a class, it adds to the instances and leaves the constructor's signatures as they are. */
export interface Mixin<Properties> {
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- TypeScript knows a mixin by just these parameters
  new (...args: any[]): Properties;
  readonly prototype: Properties;
}

/** A subclass of `Base` whose instances have these properties too. It keeps the type parameters of `Base`. */
export type Subclass<Base extends abstract new (...args: never) => object, Properties> = Base extends new (
  ...args: never
) => object
  ? Base & Mixin<Properties>
  : PlainSubclass<Base, unknown> & Pick<Base, keyof Base> extends Base
    ? PlainSubclass<Base, Properties>
    : Base & Mixin<Properties>;
