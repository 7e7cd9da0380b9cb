import assert from 'node:assert/strict';
import { standardSchema } from 'adaptree/schema';
import { asSchema, tool } from 'ai';
import { IBooking } from './booking.ts';

const json = standardSchema(IBooking, { input: 'json' });

tool({
  inputSchema: json,
  execute: async (booking) => {
    // @ts-expect-error it is a Date by now
    booking.start satisfies string;
    return booking.seats + booking.start.getTime();
  },
});

const start = '2026-03-04T10:30:00Z';
const accepted = await asSchema(json).validate?.({ name: 'Ada', start });
assert.deepEqual(accepted, { success: true, value: { name: 'Ada', seats: 1, start: new Date(start) } });
assert.equal((await asSchema(json).validate?.({ start }))?.success, false);

const forms = [
  asSchema(standardSchema(IBooking)),
  asSchema(json),
  asSchema(standardSchema(IBooking, { input: 'form' })),
];
for (const schema of forms) {
  const { type, properties } = await schema.jsonSchema;
  assert.deepEqual([type, Object.keys(properties ?? {})], ['object', ['name', 'seats', 'start']]);
}
console.log('adaptree works');
