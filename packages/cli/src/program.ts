import { createRequire } from 'node:module';
import { checkComplete, parseArguments, type Arguments } from './calling/arguments.js';
import { helpOf, helpOfAll } from './calling/help.js';
import { run } from './calling/run.js';
import { commands } from './commands/all.js';
import { end, signal, watchForTheEnd } from './terminal/ending.js';
import { sentenceOf, UsageError } from './terminal/errors.js';
import { isPipeClosed, print, printJson, tell } from './terminal/output.js';

const load = createRequire(__filename);

/** Node warns of its own SQLite and of TypeScript, about which an operator can do nothing. */
function quietenWarnings(): void {
  process.removeAllListeners('warning');
  process.on('warning', (warning) => {
    if (warning.name !== 'ExperimentalWarning') tell(sentenceOf(warning));
  });
}

async function carryOut(given: Arguments): Promise<void> {
  const { command, flags } = given;
  if (flags.has('help')) return print(command ? helpOf(command) : helpOfAll(commands));
  if (flags.has('version')) {
    const { version } = load('adaptree/package.json') as { version: string };
    return flags.has('json') ? printJson({ version }) : print([version]);
  }
  if (!command) throw new UsageError(`Name a command: ${commands.map(({ name }) => name).join(', ')}.`);
  checkComplete(command, given);
  await run(command, given);
}

export async function runProgram(): Promise<void> {
  quietenWarnings();
  watchForTheEnd();
  let helpCall = 'adaptree --help';
  try {
    const given = parseArguments(process.argv.slice(2), commands);
    if (given.command) helpCall = `adaptree ${given.command.name} --help`;
    await carryOut(given);
  } catch (error) {
    if (!signal.aborted && !isPipeClosed()) {
      const isWrongCall = error instanceof UsageError;
      tell(isWrongCall ? `${error.message} See \`${helpCall}\`.` : sentenceOf(error));
      process.exitCode = isWrongCall ? 2 : 1;
    }
  }
  end();
}
