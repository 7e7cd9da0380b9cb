// What a handler of commits for the children's class costs the renaming of their folder.
import assert from 'node:assert';
import { Components } from 'adaptree/component';
import { onCommit, openStore } from 'adaptree/store';
import { Folder, Page } from './content.mjs';

const CHILDREN = 20_000;
const BATCH = 2000;

async function fillFolder(store) {
  for (let start = 0; start < CHILDREN; start += BATCH) {
    const addBatch = async (tx) => {
      const folder = await tx.traverse('/here');
      for (let index = start; index < start + BATCH; index++) folder.set(`page-${index}`, new Page());
    };
    await store.transaction(addBatch, { timeout: Infinity });
  }
}

/** `db` is an empty database, which the caller removes. */
export async function measureOnCommit(db, timeInTurns) {
  const registry = new Components();
  const root = () => new Folder().set('here', new Folder());
  const store = await openStore(db.url, { ...db.options, root, registry });
  let name = 'here';
  let heard = 0;
  const rename = () =>
    store.transaction(async (tx) => {
      name = await tx.rename(await tx.traverse([name]), name === 'here' ? 'there' : 'here');
    });

  try {
    await fillFolder(store);
    await db.settle();
    // While no registry has a handler, a commit makes no list of changes. So the handler is there only in its turn.
    let registration;
    const withHandler = () => {
      registration ??= onCommit(registry, Page, () => heard++);
      return rename();
    };
    const withNone = () => {
      registration?.dispose();
      registration = undefined;
      return rename();
    };
    const [timeWithNone, time] = await timeInTurns(30, [withNone, withHandler]);
    await store.transaction(async (tx) => void ((await tx.traverse([name, 'page-0'])).title = 'Heard'));
    assert.equal(heard, 1);
    registration.dispose();
    console.table([
      {
        work: 'rename a folder of 20,000, with an onCommit handler',
        'store, µs': Math.round(time),
        'without one, µs': Math.round(timeWithNone),
        '× without': Number((time / timeWithNone).toFixed(2)),
      },
    ]);
  } finally {
    await store.close();
  }
}
