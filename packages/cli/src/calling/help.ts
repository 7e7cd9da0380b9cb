import { table } from '../terminal/text.js';
import { COMMON_FLAGS, type Command, type Flag } from './command.js';

const ABOUT_STORE = 'STORE is a SQLite file, a postgres:// URL, or - for the one in DATABASE_URL.';

function spelling(name: string, { value }: Flag): string {
  return value ? `--${name} ${value}` : `--${name}`;
}

function synopsis({ name, operands = [], flags = {} }: Command): string {
  const required = Object.entries(flags).filter(([, flag]) => flag.isRequired);
  return [name, 'STORE', ...operands, ...required.map((entry) => spelling(...entry))].join(' ');
}

function optionsOf(flags: Readonly<Record<string, Flag>>): string[] {
  return ['Options:', ...table(Object.entries(flags).map(([name, flag]) => ['', spelling(name, flag), flag.help]))];
}

export function helpOfAll(commands: readonly Command[]): string[] {
  return [
    'Usage: adaptree COMMAND STORE [options]',
    '',
    'Commands:',
    ...table(commands.map((command) => ['', synopsis(command), command.help])),
    '',
    ...optionsOf(COMMON_FLAGS),
    '',
    ABOUT_STORE,
    'Each command has a --help of its own.',
  ];
}

export function helpOf(command: Command): string[] {
  return [
    `Usage: adaptree ${synopsis(command)} [options]`,
    '',
    command.help,
    ...(command.needsAppFor ? [`It needs --app, for ${command.needsAppFor}.`] : []),
    '',
    ...optionsOf({ ...command.flags, ...COMMON_FLAGS }),
    '',
    ABOUT_STORE,
  ];
}
