// What a caller costs, and what sharing does.
import assert from 'node:assert';
import { allow, defineAcl, definePermission, defineRole, deny, group, user, view } from 'adaptree/security';
import { Page } from './content.mjs';

const sharing = defineAcl('bench.sharing');
const editor = defineRole('bench.editor', [view, definePermission('bench.edit')]);
const options = { caller: { id: 'reader', groups: ['staff', 'team-1', 'team-2'] } };

/** The caller is let in by the topmost of three lists, so that each one is asked. */
function setLists(store) {
  const others = (length) => Array.from({ length }, (_, index) => allow(user(`user-${index}`), editor));
  const lists = [
    ['/', [allow(group('operators'), editor), allow(group('staff'), view)]],
    ['/site-0', [deny(group('former'), view), ...others(2)]],
    ['/site-0/section-0', others(3)],
    ['/site-0/section-1', others(10_000)],
  ];
  return store.transaction(async (tx) => {
    for (const [path, entries] of lists) sharing.set(await tx.traverse(path), entries);
  });
}

export async function measurePermissions({ store, anyPath, anyInWideFolder }, timeInTurns) {
  await setLists(store);
  const reading = (section, given) => () =>
    store.read(async (tx) => {
      const page = await tx.traverse(['site-0', section, ...anyPath().slice(2)], { as: Page });
      return page.title;
    }, given);
  const paging = (given) => () =>
    store.read(async (tx) => {
      const page = await tx.children(await tx.traverse('/wide'), { after: anyInWideFolder() });
      assert(page.length === 100);
    }, given);
  const counting = (given) => () => store.read(async (tx) => tx.count(await tx.traverse('/wide')), given);
  let serial = 0;
  const sharingAt = (path) => () =>
    store.transaction(async (tx) => sharing.set(await tx.traverse(path), [allow(user(`guest-${serial++}`), view)]));
  const subtree = (await store.read((tx) => tx.queryTraverse('/here/subtree'))) ? '/here/subtree' : '/there/subtree';

  const works = [
    [
      'read a path through three lists, with a caller',
      'no caller',
      400,
      reading('section-0', options),
      reading('section-0'),
    ],
    [
      'the same, where one has 10,000 entries',
      'no caller, short lists',
      400,
      reading('section-1', options),
      reading('section-0'),
    ],
    ['read a page of 100, with a caller', 'no caller', 5, paging(options), paging()],
    ['count the wide folder, with a caller', 'no caller', 1, counting(options), counting()],
    ['share the large subtree', 'one node', 30, sharingAt(subtree), sharingAt('/wide/page-0')],
  ];
  const lines = [];
  for (const [work, against, batch, ...contenders] of works) {
    const [time, timeOfOther] = await timeInTurns(batch, contenders);
    lines.push({ work, µs: Math.round(time), against, times: Number((time / timeOfOther).toFixed(2)) });
  }
  console.table(lines);
}
