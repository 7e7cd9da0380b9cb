// An interface's type lists the paths of its fields that have a default, such as `['role'] | ['home', 'zip']`.
// A collection or a mapping adds no step to a path.

/** The names of an object's own fields that have a default. */
export type DefaultedKeys<Defaults> = Defaults extends [infer Key] ? Key : never;

/** The paths that go on inside the field of that name. */
export type DefaultsBelow<Defaults, Key> = Defaults extends [Key, infer Next, ...infer Rest] ? [Next, ...Rest] : never;

/** `T` with these keys optional. */
export type Optional<T, Keys> = Omit<T, Keys & keyof T> & Partial<Pick<T, Keys & keyof T>>;

/** A `T` that may leave out the fields that have a default, at any nesting. */
export type Draft<T, Defaults> = [Extract<Defaults, unknown[]>] extends [never]
  ? T
  : T extends ReadonlyMap<infer Key, infer Value>
    ? ReadonlyMap<Key, Draft<Value, Defaults>>
    : T extends ReadonlySet<infer Item>
      ? ReadonlySet<Draft<Item, Defaults>>
      : T extends Iterable<infer Item>
        ? T | readonly Draft<Item, Defaults>[]
        : T extends object
          ? string extends keyof T
            ? { [K in keyof T]: Draft<T[K], Defaults> }
            : Optional<{ [K in keyof T]: Draft<T[K], DefaultsBelow<Defaults, K>> }, DefaultedKeys<Defaults>>
          : T;
