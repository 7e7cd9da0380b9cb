import { badArgument, checkObject, checkString } from '@adaptree/interface/internal';

/** Translates between the keys that a node shows and those that it stores. */
export interface Aliaser {
  /** The outer key for an inner one, or `undefined` to hide it. */
  alias(innerKey: string): string | undefined;
  /** The inner key for an outer one, or `undefined` if there can be none. */
  unalias(outerKey: string): string | undefined;
}

/** Translates by a table from outer keys to inner ones. */
export class DictAliaser implements Aliaser {
  private readonly inner = new Map<string, string>();
  private readonly outer = new Map<string, string>();
  private readonly strict: boolean;

  /** Keys that are not in the table are hidden or, with `strict: false`, pass as they are. */
  constructor(
    table: Iterable<readonly [outer: string, inner: string]> | Readonly<Record<string, string>> = [],
    options: { strict?: boolean } = {},
  ) {
    checkObject(table, 'DictAliaser: the table');
    this.strict = options.strict ?? true;
    for (const [outer, inner] of Symbol.iterator in table ? table : Object.entries(table)) {
      if (this.inner.has(outer) || this.outer.has(inner)) {
        throw badArgument('DictAliaser: each key', 'in the table once', this.inner.has(outer) ? outer : inner);
      }
      this.inner.set(checkString(outer, 'DictAliaser: an outer key'), checkString(inner, 'DictAliaser: an inner key'));
      this.outer.set(inner, outer);
    }
  }

  alias(innerKey: string): string | undefined {
    return this.outer.get(innerKey) ?? (this.strict || this.inner.has(innerKey) ? undefined : innerKey);
  }

  unalias(outerKey: string): string | undefined {
    return this.inner.get(outerKey) ?? (this.strict || this.outer.has(outerKey) ? undefined : outerKey);
  }
}

/** Outer keys are the inner ones after a prefix. */
export class PrefixAliaser implements Aliaser {
  constructor(private readonly prefix: string = '') {}

  alias(innerKey: string): string {
    return this.prefix + innerKey;
  }

  unalias(outerKey: string): string | undefined {
    return outerKey.startsWith(this.prefix) ? outerKey.slice(this.prefix.length) : undefined;
  }
}

/** Outer keys are the inner ones before a suffix. */
export class SuffixAliaser implements Aliaser {
  constructor(private readonly suffix: string = '') {}

  alias(innerKey: string): string {
    return innerKey + this.suffix;
  }

  unalias(outerKey: string): string | undefined {
    return outerKey.endsWith(this.suffix) ? outerKey.slice(0, outerKey.length - this.suffix.length) : undefined;
  }
}

/** Applies several aliasers, the first nearest to the storage. */
export class AliaserChain implements Aliaser {
  private readonly chain: readonly Aliaser[];

  constructor(chain: Iterable<Aliaser> = []) {
    this.chain = [...chain];
  }

  alias(innerKey: string): string | undefined {
    return this.chain.reduce<string | undefined>((key, each) => (key === undefined ? key : each.alias(key)), innerKey);
  }

  unalias(outerKey: string): string | undefined {
    let key: string | undefined = outerKey;
    for (const each of this.chain.toReversed()) if (key !== undefined) key = each.unalias(key);
    return key;
  }
}
