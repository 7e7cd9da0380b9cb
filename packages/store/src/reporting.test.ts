import { openStore } from 'adaptree/store';
import { Folder } from './testing/content.js';

test('a failure goes to the console where an async onError rejects', async () => {
  const log = jest.spyOn(console, 'error');
  const logged = new Promise((resolve) => log.mockImplementation((...both) => resolve(both)));
  const onError = () => Promise.reject('the tracker is down');
  const store = await openStore(':memory:', { root: () => new Folder(), onError });
  await store.transaction((tx) => tx.afterCommit(() => Promise.reject('failure')));
  expect(await logged).toEqual(['failure', 'the tracker is down']);
  log.mockRestore();
  await store.close();
});
