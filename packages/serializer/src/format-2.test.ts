import { chmodSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { deserialize, Node, serialize } from 'adaptree/tree';
import { Directory } from 'adaptree/tree/fs';
import { expectSame, temporaryDirectory, thrownBy } from '../../tree/src/testing/helpers.js';
import { expectSoundUnderMutation } from './testing/mutations.js';
import { IAddress, review, sampleList, workflow } from './testing/sample-tree-2.js';

const fixture = readFileSync(join(__dirname, 'fixtures/format-2.json'), 'utf8');

test('the kept file opens', () => {
  const [order, other] = deserialize(fixture, null, { as: [Node] });
  expect([order.uuid, other.name, 'draft' in order, order.get('shelf').size]).toEqual(['u-order', 'other', false, 0]);
  expect([order.mail.retries, order.mail.send(), IAddress.providedBy(order.address)]).toEqual([5, 'sent', true]);
  expect(order.amounts.map(String)).toEqual(['1.5', '0.(3)', '1 + 2i', '2024-02-29', 'PT1H30M']);
  expect([order.number, (order.number = 8), workflow.query(order)]).toEqual([7, 8, { state: 'published' }]);

  const [remark, toRemark, toOther, mail, money, twice, twiceAgain] = review.get(order);
  expectSame(
    [...order.links.map((link) => link.target), toRemark.target, toOther.target, remark.__parent__, remark.about],
    [other, null, remark, other, order, order.get('shelf')],
  );
  expectSame([mail, money.cents, twice], [order.mail, 5n, twiceAgain]);

  const path = temporaryDirectory();
  new Directory(path).set('files', order.get('files')).save();
  expect(statSync(join(path, 'files/run.sh')).mode & 0o777).toBe(0o750);
});

test('is what is written today', () => {
  const path = temporaryDirectory();
  writeFileSync(join(path, 'run.sh'), 'a');
  chmodSync(join(path, 'run.sh'), 0o750);
  expect(serialize(sampleList(new Directory(path).get('run.sh')))).toBe(fixture);
  expect(serialize(deserialize(fixture))).toBe(fixture);
});

test.each([
  ['no key "list" in format 1', '"format":2', '"format":1'],
  ['no key "version" in format 1', '"format":2,"list":[0,1]', '"format":1'],
  [
    'no tag "initial" in format 1',
    /"format":2,"list":\[0,1]|(?<="sample.Order",)"version":2,/g,
    (all) => (all.includes('list') ? '"format":1' : ''),
  ],
  ['at least one node in the list', '[0,1]', '[]'],
  ['each member of the list to be an index', '[0,1]', '[0,9]'],
  ['some other node to hold it', '[0,1]', '[0]'],
  ['the first node to have no parent', /"list":\[0,1],([^]*?)"name"/, '$1"parent":1,"name"'],
  ['version to be a whole number', '"version":2', '"version":"2"'],
  ['which is newer than this program', '"version":2', '"version":3'],
  ['no deleted field "__parent__"', '["draft"]', '["__parent__"]'],
  ['a link to be an index', '{"link":1}', '{"link":"other"}'],
  ['"outer" in an annotation only', '{"link":1}', '{"outer":0}'],
  ['the record of an initial value', '"initial":[0', '"initial":[9'],
  ['an annotation to have a value', '{"value":{"object":{"state":"published"}}}', '{}'],
  ['no key "more" in an annotation', '"outer":[', '"more":1,"outer":['],
  ['an outer parent to be a location', /"parent":{"outer":\d}/, '"parent":{"outer":0}'],
])('a damaged file is refused: %s', (reason, from, to) => {
  expect(thrownBy(() => deserialize(fixture.replace(from, to)))).toMatchObject({
    name: 'DeserializationError',
    message: expect.stringContaining(reason),
  });
});

test('is refused clearly or read as a sound tree, for random mutations', () => expectSoundUnderMutation(fixture));
