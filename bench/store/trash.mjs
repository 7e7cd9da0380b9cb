// What the trash costs for a large subtree, beside a single node.
import assert from 'node:assert';

export async function measureTrash({ db, store }, size, timeInTurns) {
  const thereAndBack = (path) => async () => {
    const id = await store.transaction(async (tx) => {
      const node = await tx.traverse(path);
      await tx.trash(node);
      return tx.idOf(node);
    });
    assert(await store.transaction((tx) => tx.untrash(id)));
  };
  const parent = (await store.read((tx) => tx.queryTraverse('/here/subtree'))) ? '/here' : '/there';
  const [subtree, oneNode] = [thereAndBack(`${parent}/subtree`), thereAndBack('/wide/page-0')];
  const [time, timeOfOne] = await timeInTurns(15, [subtree, oneNode]);
  console.table([
    {
      work: `trash a subtree of ${size / 10}, and put it back`,
      µs: Math.round(time),
      'one node, µs': Math.round(timeOfOne),
      '× one node': Number((time / timeOfOne).toFixed(2)),
      'rows written': await db.countWrites(subtree),
    },
  ]);
}
