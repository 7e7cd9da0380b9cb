import fc from 'fast-check';
import { deserialize, serialize, type AnyNode } from 'adaptree/tree';
import { thrownBy } from '../../../tree/src/testing/helpers.js';

function expectSound(top: AnyNode): void {
  const refusal = thrownBy(() => serialize(top));
  // Damage can move a constructor's function to another field, as an assignment can.
  if (refusal) expect(refusal.message).toContain('it is a function');
  else expect(serialize(deserialize(serialize(top)))).toBe(serialize(top));
}

/** Damages a file at random. Each result must be refused clearly, or be a tree that can be saved and loaded again. */
export function expectSoundUnderMutation(file: string): void {
  const spots = (json: unknown): [Record<string, unknown>, string][] =>
    typeof json === 'object' && json
      ? Object.entries(json).flatMap(([key, item]) => [[json as Record<string, unknown>, key], ...spots(item)])
      : [];
  const atom = fc.oneof(
    fc.integer({ min: -1, max: 14 }),
    fc.nat(14).map((node) => ({ node })),
    fc.nat(14).map((link) => ({ link })),
    fc.nat(3).map((outer) => ({ outer })),
    fc.jsonValue({ maxDepth: 1 }),
  );
  const mutation = fc.tuple(
    fc.constantFrom('set', 'delete', 'copy', 'graft', 'cut', 'byte'),
    fc.noBias(fc.nat()),
    fc.noBias(fc.nat()),
    atom,
  );
  const outcomes = { read: 0, refused: 0 };
  fc.assert(
    fc.property(fc.array(mutation, { minLength: 1, maxLength: 2 }), (mutations) => {
      const json = JSON.parse(file);
      let damage = (text: string) => text;
      for (const [kind, i, j, value] of mutations) {
        const all = spots(json);
        const [[holder, key], [other, otherKey]] = [all[i % all.length]!, all[j % all.length]!];
        const copied = JSON.parse(JSON.stringify(other[otherKey]));
        if (kind === 'set' || kind === 'copy')
          holder[key] = kind === 'set' ? JSON.parse(JSON.stringify(value)) : copied;
        else if (kind === 'graft') holder[otherKey] = copied;
        else if (kind === 'delete') void (Array.isArray(holder) ? holder.splice(Number(key), 1) : delete holder[key]);
        else
          damage = (text) =>
            text.slice(0, i % text.length) +
            (kind === 'cut' ? '' : String.fromCharCode(32 + (j % 95)) + text.slice((i % text.length) + 1));
      }
      let top: AnyNode | undefined;
      const error = thrownBy(() => (top = deserialize(damage(JSON.stringify(json)))));
      outcomes[error ? 'refused' : 'read']++;
      if (!error) return expectSound(top!);
      expect(error.name).toBe('DeserializationError');
      expect(error.message).not.toMatch(/Cannot (read|set|convert|use|define)|is not (a function|iterable)|call stack/);
    }),
    { numRuns: Number(process.env.RUNS ?? 3000) },
  );
  expect(Math.min(outcomes.read, outcomes.refused)).toBeGreaterThan(200);
}
