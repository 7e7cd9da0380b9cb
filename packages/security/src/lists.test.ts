import { reactive } from '@vue/reactivity';
import { clone, copy } from 'adaptree/copy';
import { Location, registerLocationAdapters } from 'adaptree/location';
import { allow, allPermissions, alwaysAllow, authenticated, check, defineAcl } from 'adaptree/security';
import { definePermission, defineRole, deny, entriesAt, everyone, explain, group, may } from 'adaptree/security';
import { permissionsOf, requireAlso, requireHere, stopInheriting, user, view } from 'adaptree/security';
import { copyTo, defineAnnotation, deserialize, Node, serialize } from 'adaptree/tree';
import { ann, createSite, edit, editor, member, sharing, workflow } from './testing/site.js';

registerLocationAdapters();

let root, acme, beta, board;
beforeEach(() => void ({ root, acme, beta, board } = createSite()));

const ownership = defineAcl('docs.ownership', { copied: false });
const everyKind = [
  alwaysAllow(group('admins'), allPermissions),
  allow(user('ann'), editor, member),
  deny(authenticated, edit),
  stopInheriting(edit),
  requireAlso(editor, member),
  requireHere(allPermissions, member),
];

describe('a list', () => {
  test('is empty by default, and can be set and deleted', () => {
    expect([sharing.id, sharing.get(acme), sharing.delete(acme)]).toEqual(['docs.sharing', [], false]);
    sharing.set(acme, everyKind);
    expect([sharing.get(acme), workflow.get(acme), sharing.get(board)]).toEqual([everyKind, [], []]);
    expect([sharing.delete(acme), sharing.get(acme)]).toEqual([true, []]);
  });

  test('that is set empty leaves nothing behind', () => {
    const before = serialize(root);
    sharing.set(acme, everyKind);
    sharing.set(acme, []);
    expect(serialize(root)).toBe(before);
  });

  test('is frozen throughout, and keeps nothing of what it was given', () => {
    const given = JSON.parse(JSON.stringify(everyKind));
    sharing.set(acme, given);
    given[1].principal.id = 'bob';
    given.length = 0;
    const reached = new Set([sharing.get(acme), sharing.get(beta)]);
    for (const each of reached) {
      expect(Object.isFrozen(each)).toBe(true);
      for (const value of Object.values(each)) if (typeof value === 'object') reached.add(value);
    }
    expect(sharing.get(acme)).toEqual(everyKind);
  });

  test('holds plain data', () => {
    expect(JSON.parse(JSON.stringify([allow(group('staff'), editor, view), stopInheriting()]))).toEqual([
      {
        kind: 'allow',
        principal: { kind: 'group', id: 'staff' },
        permissions: [
          { kind: 'role', id: 'docs.editor' },
          { kind: 'permission', id: 'view' },
        ],
      },
      { kind: 'stopInheriting', permissions: [{ kind: 'all' }] },
    ]);
  });

  test('is apart from an annotation of the same id', () => {
    const note = defineAnnotation('docs.sharing', () => 'none');
    note.set(acme, 'a note');
    sharing.set(acme, everyKind);
    const loaded = deserialize(serialize(root)).get('acme');
    expect([note.get(loaded), sharing.get(loaded)]).toEqual(['a note', everyKind]);
  });

  test('is the same behind a reactive proxy', () => {
    sharing.set(reactive(root).get('acme'), [allow(everyone, view)]);
    expect([may(ann, view, board), may(reactive(ann), view, reactive(board))]).toEqual([true, true]);
  });

  test('stands on any location', () => {
    const place = new Location();
    sharing.set(place, [allow(everyone, view)]);
    expect([may(ann, view, place), may(ann, view, clone(place))]).toEqual([true, true]);
  });
});

describe('copies', () => {
  const ways = {
    copyTo: () => beta.get(copyTo(acme, beta)),
    copy: () => copy(acme),
    clone: () => clone(acme),
    deepCopy: () => acme.deepCopy(),
    'a shallow copy': () => acme.copy(),
  };

  test.each(Object.keys(ways))('%s takes lists along, but for those with copied: false', (way) => {
    sharing.set(acme, everyKind);
    ownership.set(acme, [allow(user('ann'), edit)]);
    const duplicate = ways[way]();
    expect([sharing.get(duplicate), ownership.get(duplicate)]).toEqual([everyKind, []]);
    sharing.delete(duplicate);
    expect([sharing.get(acme).length, ownership.get(acme).length]).toEqual([6, 1]);
  });

  test('`copied` is kept with the list', () => {
    defineAcl('docs.once', { copied: false }).set(board, everyKind);
    const loaded = deserialize(serialize(root));
    const again = defineAcl('docs.once', { replace: true });
    expect(again.get(loaded.get('acme').get('board'))).toEqual(everyKind);
    expect(again.get(loaded.get('acme').deepCopy().get('board'))).toEqual([]);
  });
});

describe('saving', () => {
  test('keeps every kind of entry, in tree format 2', () => {
    sharing.set(board, everyKind);
    const text = serialize(root);
    expect(JSON.parse(text).format).toBe(2);
    expect(sharing.get(deserialize(text).get('acme').get('board'))).toEqual(everyKind);
    expect(serialize(deserialize(text))).toBe(text);
  });

  test('the lists of a plugin that is not loaded still count', () => {
    sharing.set(root, [allow(everyone, editor)]);
    workflow.set(acme, [deny(everyone, edit)]);
    const loaded = deserialize(serialize(root).replaceAll('docs.workflow', 'absent.list')).get('acme');
    expect([workflow.get(loaded), permissionsOf(ann, loaded)]).toEqual([[], [view]]);
    expect(entriesAt(loaded.deepCopy()).map(({ list }) => list)).toEqual(['absent.list']);
  });

  test('a list with an entry that is not understood gives no answer, and can be replaced', () => {
    sharing.set(root, [allow(everyone, view)]);
    workflow.set(acme, [deny(everyone, view)]);
    const loaded = deserialize(serialize(root).replace('"deny"', '"denyOnSundays"')).get('acme');
    expect(() => may(ann, view, loaded)).toThrow(/"docs.workflow" of Node at \/acme/);
    workflow.set(loaded, []);
    expect(may(ann, view, loaded)).toBe(true);
  });
});

describe('definitions', () => {
  test('have a title, which is their id by default', () => {
    expect([view.title, edit.title, member.title]).toEqual(['View', 'Edit', 'docs.member']);
    expect(defineRole('docs.reader', [view], { title: 'Reader' }).title).toBe('Reader');
  });

  test.each([
    ['definePermission', (options) => definePermission('twice', options)],
    ['defineRole', (options) => defineRole('twice', [view], options)],
    ['defineAcl', (options) => defineAcl('twice', options)],
  ])('%s takes an id again only with `replace`', (_, define) => {
    define({});
    expect(() => define({})).toThrow(/"twice" is taken already/);
    expect(define({ replace: true }).id).toBe('twice');
  });

  test('a permission that was replaced is the same one', () => {
    const first = definePermission('reloaded');
    sharing.set(acme, [allow(everyone, first)]);
    const second = definePermission('reloaded', { title: 'New', replace: true });
    expect([may(ann, first, acme), permissionsOf(ann, acme)]).toEqual([true, [second]]);
  });
});

describe('bad input is refused, and changes nothing', () => {
  const tooMany = (length, each) => Array.from({ length }, (_, index) => each(String(index)));

  test.each([
    [undefined, /For an anonymous caller, pass \{\}/],
    [null, /the caller must be an object/],
    ['ann', /the caller must be an object/],
    [['staff'], /Give the groups as/],
    [Promise.resolve(ann), /Await it/],
    [group('ann'), /a principal/],
    [everyone, /a principal/],
    [{ id: 7 }, /id must be a string/],
    [{ id: '' }, /id must be a string that is not empty/],
    [{ id: null }, /id must be a string/],
    [{ groups: 'staff' }, /groups must be an array/],
    [{ groups: ['a', 2] }, /groups\[1\] must be a string/],
    [{ groups: tooMany(1001, String) }, /has 1001 groups, and may have 1000/],
  ])('caller %#', (caller, message) => {
    for (const ask of [may, check, explain]) expect(() => ask(caller, view, acme)).toThrow(message);
    expect(() => permissionsOf(caller, acme)).toThrow(message);
  });

  test.each([
    [() => may(ann, 'view', acme), /the permission must be one permission.*"view"/],
    [() => may(ann, editor, acme), /stands for several/],
    [() => check(ann, allPermissions, acme), /stands for several/],
    [() => may(ann, view, undefined), /the node must be/],
    [() => may(ann, view, '/acme'), /the node must be/],
    [() => may(ann, view, Promise.resolve(acme)), /Await it/],
    [() => allow('ann', view), /the principal must be user\(id\)/],
    [() => allow(ann, view), /the principal must be user\(id\)/],
    [() => deny(everyone, 'view'), /must be a permission, a role or allPermissions/],
    [() => deny(everyone, [view]), /must be a permission, a role or allPermissions/],
    [() => deny(everyone), /names no permission/],
    [() => stopInheriting(undefined), /before it is defined/],
    [() => requireAlso(view, editor), /the other permission must be one permission/],
    [() => requireHere('view', edit), /the first permission must be/],
    [() => user(7), /must be a string/],
    [() => group(''), /not empty/],
    [() => definePermission(''), /not empty/],
    [() => definePermission('view'), /taken already/],
    [() => definePermission('x', { titel: 'X' }), /has "titel"/],
    [() => defineRole('x', ['view']), /members\[0\] must be/],
    [() => defineRole('x', view), /members must be an array/],
    [() => defineAcl('x', { copied: 'no' }), /copied must be/],
    [() => sharing.set(acme, allow(everyone, view)), /must be an array of entries/],
    [() => sharing.set(acme, [allow(everyone, view), stopInheriting]), /\[1\] must be an entry/],
    [() => sharing.set(acme, new Array(1)), /\[0\] must be an entry/],
    [
      () =>
        sharing.set(
          acme,
          tooMany(10_001, (id) => allow(user(id), view)),
        ),
      /are 10001, and a list may have 10000/,
    ],
    [() => sharing.set({}, everyKind), /a node or another location/],
    [() => sharing.get(null), /the node must be/],
  ])('call %#', (call, message) => {
    sharing.set(acme, everyKind);
    expect(call).toThrow(message);
    expect(call).toThrow(expect.objectContaining({ name: 'InvalidArgumentError' }));
    expect(sharing.get(acme)).toEqual(everyKind);
  });

  test('a frozen node', () => {
    const node = new Node();
    sharing.set(node, everyKind);
    Object.freeze(node);
    expect(() => sharing.set(node, [])).toThrow(/frozen/);
    expect(() => sharing.delete(node)).toThrow(/frozen/);
    expect(sharing.get(node)).toEqual(everyKind);
  });

  test('the limits themselves work', () => {
    sharing.set(
      acme,
      tooMany(10_000, (id) => allow(group(`g${id}`), view)),
    );
    expect(may({ groups: tooMany(1000, (id) => `g${9999 + Number(id)}`) }, view, board)).toBe(true);
  });
});
