import { parseArgs } from 'node:util';
import { UsageError } from '../terminal/errors.js';
import { COMMON_FLAGS, Flags, type Command, type Flag } from './command.js';

export interface Arguments {
  readonly command: Command | undefined;
  /** STORE, and those after it. */
  readonly operands: readonly string[];
  readonly flags: Flags;
}

function flagsOf(...commands: readonly (Command | undefined)[]): Map<string, Flag> {
  return new Map([COMMON_FLAGS, ...commands.map((command) => command?.flags ?? {})].flatMap(Object.entries<Flag>));
}

/** Anything but a plain word may be a URL with a password. */
function shown(word: string): string {
  return /^[\w-]{1,40}$/.test(word) ? word : 'of that name';
}

function valueOf(name: string, flag: Flag, value: string | undefined, isInline: boolean | undefined): string {
  if (flag.value === undefined) {
    if (value === undefined) return '';
    throw new UsageError(`--${name} takes no value.`);
  }
  if (value !== undefined && (isInline || !value.startsWith('--'))) return value;
  throw new UsageError(`--${name} needs a value: --${name} ${flag.value}.`);
}

export function parseArguments(args: string[], commands: readonly Command[]): Arguments {
  const types = Array.from(flagsOf(...commands), ([name, { value }]) => [name, { type: value ? 'string' : 'boolean' }]);
  const options = { ...Object.fromEntries(types), help: { type: 'boolean', short: 'h' } };
  const { tokens, positionals } = parseArgs({ args, options, strict: false, tokens: true });

  const asksForHelp = positionals[0] === 'help';
  const [name, ...operands] = positionals.slice(asksForHelp ? 1 : 0);
  const command = commands.find((each) => each.name === name);
  if (name !== undefined && !command) throw new UsageError(`There is no command ${shown(name)}.`);

  const known = flagsOf(command);
  const values = new Map<string, string[]>(asksForHelp ? [['help', []]] : []);
  for (const token of tokens) {
    if (token.kind !== 'option') continue;
    const flag = known.get(token.name);
    if (!flag) throw new UsageError(`${command?.name ?? 'adaptree'} has no option ${shown(token.rawName)}.`);
    const earlier = values.get(token.name) ?? [];
    if (earlier.length > 0 && flag.value && !flag.isRepeated) throw new UsageError(`--${token.name} is given twice.`);
    values.set(token.name, [...earlier, valueOf(token.name, flag, token.value, token.inlineValue)]);
  }
  return { command, operands, flags: new Flags(values) };
}

export function checkComplete(command: Command, { operands, flags }: Arguments): void {
  const expected = ['STORE', ...(command.operands ?? [])];
  const lacking = expected.find((operand, index) => !operand.startsWith('[') && !operands[index]);
  if (lacking) throw new UsageError(`${command.name} needs ${lacking}.`);
  // An empty one is an unset variable of the shell. For a PATH it would mean every tenant.
  const empty = expected[operands.indexOf('')];
  if (empty) throw new UsageError(`${empty.replace(/[[\]]/g, '')} is empty.`);
  if (operands.length > expected.length) throw new UsageError(`${command.name} takes only ${expected.join(' ')}.`);
  for (const [name, flag] of flagsOf(command)) {
    if (flag.isRequired && !flags.has(name)) throw new UsageError(`${command.name} needs --${name} ${flag.value}.`);
    if (flag.value && flags.all(name).includes('')) throw new UsageError(`The value of --${name} is empty.`);
  }
  if (command.needsAppFor && !flags.has('app')) {
    throw new UsageError(`${command.name} needs --app FILE, for ${command.needsAppFor}.`);
  }
}

export function wholeNumber(flags: Flags, name: string): number | undefined {
  const text = flags.get(name);
  if (text === undefined) return undefined;
  if (/^\d+$/.test(text) && Number.isSafeInteger(Number(text))) return Number(text);
  throw new UsageError(`--${name} must be a whole number that is not negative.`);
}
