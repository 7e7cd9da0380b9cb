// These types let an interface remember which of its members have a default, for whatever builds its objects.

/** Carries a type for inference alone. As a method's parameter, it keeps nothing from being assigned to anything. */
export interface Hint<T> {
  /** Exists in types only. */
  of(value: T): void;
}

/** The empty path, if a member says that it has a default. */
export type OwnDefault<Member> = Member extends { '~default': Hint<infer Default> }
  ? unknown extends Default
    ? never
    : [Default] extends [null | undefined]
      ? never
      : []
  : never;

/** The paths that a member, or an interface, holds under that key. */
export type HintedPaths<Holder, Key extends string> = Key extends keyof Holder
  ? NonNullable<Holder[Key]> extends Hint<infer Paths>
    ? Extract<Paths, unknown[]>
    : never
  : never;

/** The paths of the members that have a default, such as `['role'] | ['home', 'zip']`. */
export type MemberDefaults<M> = {
  [K in keyof M]: Prefixed<K, OwnDefault<M[K]> | HintedPaths<M[K], '~inner'>>;
}[keyof M];

/** Each path with a step before it. */
export type Prefixed<Step, Path> = Path extends unknown[] ? [Step, ...Path] : never;

/** The paths that bases have, less those of the members that are defined again, or by an earlier base. */
export type InheritedDefaults<Bases, Hidden> = Bases extends readonly [infer First, ...infer Rest]
  ? | Exclude<HintedPaths<First, '~defaults'>, [Hidden, ...unknown[]]>
    | InheritedDefaults<Rest, Hidden | (First extends abstract new () => infer T ? keyof T : never)>
  : never;

/** The paths of all that has a default in an interface, or `unknown` if there is none. */
export type DefinedDefaults<Bases, M> = (
  string extends keyof M ? InheritedDefaults<Bases, never> : MemberDefaults<M> | InheritedDefaults<Bases, keyof M>
) extends infer Paths
  ? [Paths] extends [never]
    ? unknown
    : Paths
  : never;
