import type { Command, Flags } from '../calling/command.js';
import { UsageError } from '../terminal/errors.js';
import { counted } from '../terminal/text.js';

const MILLISECONDS = new Map([
  ['ms', 1],
  ['s', 1000],
  ['m', 60_000],
  ['h', 3_600_000],
  ['d', 86_400_000],
  ['w', 604_800_000],
]);

/** A number alone is refused: someone who means 30 days must not lose all that is older than 30 milliseconds. */
function ageOf(flags: Flags, name: string): number | undefined {
  const text = flags.get(name);
  if (text === undefined) return undefined;
  if (text === '0') return 0;
  const [, count, unit = ''] = /^(\d+(?:\.\d+)?)([a-z]+)$/.exec(text) ?? [];
  if (MILLISECONDS.has(unit)) return Number(count) * MILLISECONDS.get(unit)!;
  throw new UsageError(`--${name} must be an age such as 30d, in ms, s, m (minutes), h, d or w.`);
}

export const prune: Command = {
  name: 'prune',
  flags: {
    log: { value: 'AGE', help: 'Remove the commits that are this old, and that every consumer has got.' },
    history: { value: 'AGE', help: 'Remove the revisions that were replaced this long ago.' },
    trash: { value: 'AGE', help: 'Purge what went into the trash this long ago.' },
  },
  help: 'Remove what is older than an age, such as 30d or 12h.',
  async run({ flags, open, answer }) {
    const ages = { log: ageOf(flags, 'log'), history: ageOf(flags, 'history'), trash: ageOf(flags, 'trash') };
    if (Object.values(ages).every((age) => age === undefined)) {
      throw new UsageError('prune needs --log AGE, --history AGE or --trash AGE.');
    }
    const result = await (await open()).prune(ages);
    const { log, history, trash, heldBy } = result;
    const removed = `${counted(log, 'commit')}, ${counted(history, 'revision')} and ${counted(trash, 'subtree')}`;
    await answer(result, [
      `Removed ${removed} of the trash.`,
      ...(heldBy.length > 0 ? [`Older commits are kept for these consumers: ${heldBy.join(', ')}.`] : []),
    ]);
  },
};
