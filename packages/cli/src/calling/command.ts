import type { Store, StoreOptions } from '@adaptree/store';

export interface Flag {
  /** What the help calls its value. A flag without one is a switch. */
  readonly value?: string;
  readonly isRepeated?: boolean;
  readonly isRequired?: boolean;
  readonly help: string;
}

/** The flags that were given. */
export class Flags {
  constructor(private readonly values: ReadonlyMap<string, readonly string[]>) {}

  has(name: string): boolean {
    return this.values.has(name);
  }

  get(name: string): string | undefined {
    return this.values.get(name)?.[0];
  }

  all(name: string): readonly string[] {
    return this.values.get(name) ?? [];
  }
}

/** What a command has to work with. */
export interface Call {
  /** Those after STORE. */
  readonly operands: readonly string[];
  readonly flags: Flags;
  /** The default export of `--app`. */
  readonly app: StoreOptions | undefined;
  /** Opens STORE as it is, unless `options` has `setUp`. It is closed after the command. */
  open(options?: StoreOptions): Promise<Store>;
  /** Prints a result: the value with `--json`, and else the lines. */
  answer(value: unknown, lines: Iterable<string>): Promise<void>;
}

export interface Command {
  readonly name: string;
  /** Those after STORE. One that may be left out is in brackets. */
  readonly operands?: readonly string[];
  readonly flags?: Readonly<Record<string, Flag>>;
  readonly help: string;
  /** What it needs `--app` for, if it does. */
  readonly needsAppFor?: string;
  run(call: Call): Promise<void>;
}

export const COMMON_FLAGS: Readonly<Record<string, Flag>> = {
  app: { value: 'FILE', help: "A module that registers the classes. Its default export is the store's options." },
  schema: { value: 'NAME', help: "The store's schema in PostgreSQL." },
  json: { help: 'Print the result as JSON.' },
  help: { help: 'Print this help.' },
  version: { help: 'Print the version.' },
};
