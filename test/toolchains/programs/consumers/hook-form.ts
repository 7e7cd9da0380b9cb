import assert from 'node:assert/strict';
import { standardSchemaResolver } from '@hookform/resolvers/standard-schema';
import { standardSchema } from 'adaptree/schema';
import { createFormControl, useForm } from 'react-hook-form';
import { IBooking } from './booking.ts';

const resolver = standardSchemaResolver(standardSchema(IBooking, { input: 'form' }));

export function useBookingForm(): void {
  const { register, handleSubmit } = useForm({ resolver });
  register('seats', { valueAsNumber: true });
  // @ts-expect-error there is no such field
  register('sets');
  handleSubmit((booking) => booking satisfies { name: string; seats: number; start: Date });
}

async function submit(defaultValues: { name: string; seats: string | number; start: string }): Promise<unknown> {
  let outcome: unknown;
  await createFormControl({ resolver, defaultValues }).handleSubmit(
    (booking) => (outcome = booking),
    (errors) => (outcome = Object.keys(errors)),
  )();
  return outcome;
}

const start = '2026-03-04T10:30:00Z';
assert.deepEqual(await submit({ name: 'Ada', seats: '2', start }), { name: 'Ada', seats: 2, start: new Date(start) });
assert.deepEqual(await submit({ name: 'Ada', seats: NaN, start }), { name: 'Ada', seats: 1, start: new Date(start) });
assert.deepEqual(await submit({ name: '', seats: '0', start }), ['name', 'seats']);
console.log('adaptree works');
