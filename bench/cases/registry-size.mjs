import { adaptation } from '../fixtures.mjs';

async function among(size) {
  const { defineInterface } = await import('adaptree/interface');
  const { provideAdapter } = await import('adaptree/component');
  const operation = await adaptation();
  const provided = defineInterface('bench.IOther');
  for (let index = 8; index < size; index++) {
    provideAdapter(() => index, { required: [defineInterface(`bench.I${index}`)], provided });
  }
  return operation;
}

export const title = 'a lookup among 10 and 100,000 registrations';
export const comparisons = [['100,000', ['10'], 1.25]];

export const contenders = { 10: () => among(10), '100,000': () => among(100_000) };
