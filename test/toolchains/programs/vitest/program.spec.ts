import { check } from './program.ts';

test("the README's example runs", async () => {
  await expect(import('./readme.ts')).resolves.toBeDefined();
});

test('the shared program runs', async () => {
  expect(await check()).toBe('adaptree works');
});
