import assert from 'node:assert/strict';
import { initTRPC } from '@trpc/server';
import { standardSchema } from 'adaptree/schema';
import { IBooking } from './booking.ts';

const json = standardSchema(IBooking, { input: 'json' });
const start = '2026-03-04T10:30:00Z';
const received: unknown[] = [];

const t = initTRPC.create();
const router = t.router({
  book: t.procedure
    .input(json)
    .output(json)
    .mutation(({ input }) => {
      input satisfies { name: string; seats: number; start: Date };
      received.push(input);
      const row = { ...input, start: input.start.toISOString(), passwordHash: 'secret' };
      return row;
    }),
});
const caller = router.createCaller({});

const request = { name: 'Ada', start, isAdmin: true };
const response = await caller.book(request);
response satisfies { seats: number; start: Date };

const expected = { name: 'Ada', seats: 1, start: new Date(start) };
assert.deepEqual(received, [expected]);
assert.deepEqual(response, expected);
await assert.rejects(caller.book({ name: 'Ada', seats: 0, start }), { code: 'BAD_REQUEST' });
// @ts-expect-error a name is text
await assert.rejects(caller.book({ name: 5, start }), { code: 'BAD_REQUEST' });
console.log('adaptree works');
