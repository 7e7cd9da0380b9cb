import { Attribute, attribute, defineInterface, documented, getDoc, implementer, method } from 'adaptree/interface';
import { MultipleInvalid, verifyClass, verifyObject } from 'adaptree/interface';
import { thrownBy } from '../../../../test/support/thrown.js';

const IBase = defineInterface('IBase', { doc: 'The base', members: { title: attribute('A title'), save: method() } });
const IPage = defineInterface('IPage', {
  extends: [IBase],
  members: { render: method(), note: new Attribute('', false) },
});

@implementer(IPage)
class Page {
  title = undefined;
  save() {}
  get render() {
    return () => {};
  }
}

const faults = (fn) => thrownBy(fn).errors.map(({ name, member }) => [name, member]);

test('a sound object and class pass', () => {
  expect([verifyObject(IPage, new Page()), verifyClass(IPage, Page)]).toEqual([true, true]);
});

test('verifyObject lists every fault in one error', () => {
  const error = thrownBy(() => verifyObject(IPage, { render: 1 }));
  expect(error).toBeInstanceOf(MultipleInvalid);
  expect(error.message).toMatch(/does not declare IPage[^]*"title" is missing[^]*"save"[^]*"render" must be a method/);
  expect(faults(() => verifyObject(IBase, null))).toHaveLength(3);
});

test('verifyClass lists every fault of the methods', () => {
  class Broken {}
  Broken.prototype.render = 1;
  expect(faults(() => verifyClass(IPage, Broken))).toEqual([
    ['DoesNotImplement', undefined],
    ['BrokenImplementation', 'save'],
    ['BrokenMethodImplementation', 'render'],
  ]);
});

test('tentative checks the members alone', () => {
  expect(verifyObject(IBase, { title: '', save() {} }, { tentative: true })).toBe(true);
});

test('what every object inherits can be a method, but is no attribute', () => {
  const IOdd = defineInterface('IOdd', { members: { constructor: attribute(), toString: method() } });
  expect(faults(() => verifyObject(IOdd, {}, { tentative: true }))).toEqual([['BrokenImplementation', 'constructor']]);
});

test('getDoc reads interfaces, members, classes and instances', () => {
  @documented('A folder')
  class Folder {}
  const things = [IBase, IBase.get('title'), Folder, new Folder(), IPage, null];
  expect(things.map(getDoc)).toEqual(['The base', 'A title', 'A folder', 'A folder', undefined, undefined]);
  expect([Folder.__doc__, Object.keys(Folder), getDoc(documented('Arrow')(() => {}))]).toEqual([
    'A folder',
    [],
    'Arrow',
  ]);
});
