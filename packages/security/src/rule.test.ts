import { locate, Location, LocationCycleError, LocationProxy } from 'adaptree/location';
import { allow, allPermissions, alwaysAllow, authenticated, check, definePermission } from 'adaptree/security';
import { defineRole, deny, everyone, explain, ForbiddenError, group, may } from 'adaptree/security';
import { permissionsOf, requireAlso, requireHere, stopInheriting, system, user, view } from 'adaptree/security';
import { moveTo } from 'adaptree/tree';
import { thrownBy } from '../../../test/support/thrown.js';
import { ann, bob, createSite, edit, editor, member, share, sharing, visitor, workflow } from './testing/site.js';

let root, acme, beta, board, minutes;
beforeEach(() => void ({ root, acme, beta, board, minutes } = createSite()));

const whoMay = (permission, node) =>
  Object.entries({ ann, bob, visitor }).flatMap(([name, caller]) => (may(caller, permission, node) ? name : []));

describe('principals', () => {
  test.each([
    [everyone, ['ann', 'bob', 'visitor']],
    [authenticated, ['ann', 'bob']],
    [user('bob'), ['bob']],
    [group('staff'), ['ann']],
    [user('staff'), []],
    [group('bob'), []],
    [user('everyone'), []],
    [group('__proto__'), []],
  ])('%j matches %j', (principal, callers) => {
    sharing.set(acme, [allow(principal, view)]);
    expect(whoMay(view, minutes)).toEqual(callers);
  });

  test('an anonymous caller may have groups', () => {
    sharing.set(acme, [allow(group('lan'), view), allow(authenticated, edit)]);
    expect(permissionsOf({ id: undefined, groups: ['lan'] }, acme)).toEqual([view]);
  });

  test('the system may do everything, and a copy of it nothing', () => {
    sharing.set(root, [deny(everyone, allPermissions), requireHere(allPermissions, member)]);
    expect([system, { ...system }, { id: 'system' }].map((each) => may(each, edit, minutes))).toEqual([
      true,
      false,
      false,
    ]);
  });

  test('a caller that changes is read again', () => {
    sharing.set(acme, [allow(group('staff'), view)]);
    const caller = { id: 'cy', groups: ['staff'], email: 'cy@acme.example' };
    expect(may(caller, view, acme)).toBe(true);
    caller.groups.pop();
    expect(may(caller, view, acme)).toBe(false);
  });
});

describe('granting', () => {
  test('past the top the answer is no', () => {
    sharing.set(acme, [allow(everyone, view)]);
    expect([root, beta, acme, minutes].map((node) => may(ann, view, node))).toEqual([false, false, true, true]);
  });

  test('the first entry of a list that fits decides', () => {
    sharing.set(acme, [allow(user('ann'), view), deny(authenticated, view), allow(everyone, view)]);
    expect(whoMay(view, minutes)).toEqual(['ann', 'visitor']);
  });

  test('the nearest node that answers decides', () => {
    sharing.set(root, [deny(everyone, view)]);
    sharing.set(acme, [allow(authenticated, view)]);
    sharing.set(board, [deny(user('bob'), view), deny(everyone, edit)]);
    expect(whoMay(view, minutes)).toEqual(['ann']);
  });

  test.each([
    [sharing, workflow],
    [workflow, sharing],
  ])('among the lists of a node, deny beats allow, which beats stopInheriting (%#)', (one, other) => {
    sharing.set(root, [allow(everyone, view)]);
    one.set(board, [allow(authenticated, view)]);
    other.set(board, [deny(user('bob'), view), stopInheriting()]);
    expect(whoMay(view, minutes)).toEqual(['ann']);
  });

  test('stopInheriting ends its list for the permissions that it names', () => {
    sharing.set(root, [allow(everyone, editor)]);
    sharing.set(board, [allow(user('ann'), edit), stopInheriting(edit), allow(user('bob'), edit)]);
    expect([whoMay(view, minutes), whoMay(edit, minutes)]).toEqual([['ann', 'bob', 'visitor'], ['ann']]);
  });

  test('nobody further down locks out an administrator', () => {
    sharing.set(acme, [deny(everyone, view), alwaysAllow(group('staff'), allPermissions)]);
    sharing.set(board, [deny(everyone, allPermissions), requireAlso(view, edit), requireHere(view, share)]);
    expect([whoMay(view, minutes), whoMay(view, root)]).toEqual([['ann'], []]);
  });

  test('a move and a change of a list hold at once', () => {
    sharing.set(acme, [allow(everyone, view)]);
    expect(may(ann, view, minutes)).toBe(true);
    moveTo(board, beta);
    expect(may(ann, view, minutes)).toBe(false);
    sharing.set(beta, [allow(everyone, view)]);
    expect(may(ann, view, minutes)).toBe(true);
    sharing.delete(beta);
    expect(may(ann, view, minutes)).toBe(false);
  });

  test('a proxy has the lists of its object, and the parents of its own', () => {
    sharing.set(beta, [allow(user('bob'), view)]);
    sharing.set(acme, [allow(everyone, view)]);
    sharing.set(minutes, [allow(user('ann'), view)]);
    expect(whoMay(view, new LocationProxy(minutes, beta, 'alias'))).toEqual(['ann', 'bob']);
  });
});

describe('roles', () => {
  test('allPermissions stands for those defined later too', () => {
    sharing.set(acme, [allow(user('ann'), allPermissions), allow(user('bob'), defineRole('owner', [allPermissions]))]);
    expect(whoMay(definePermission('later'), minutes)).toEqual(['ann', 'bob']);
  });

  test('a new definition holds at once, also inside another role', () => {
    sharing.set(acme, [allow(everyone, defineRole('outer', [defineRole('inner', [view])]))]);
    expect(permissionsOf(ann, minutes)).toEqual([view]);
    defineRole('inner', [edit, share], { replace: true });
    expect(permissionsOf(ann, minutes)).toEqual([edit, share]);
  });

  test('roles may lead to each other', () => {
    const second = defineRole('second', [edit, defineRole('first', [view])]);
    sharing.set(acme, [allow(everyone, defineRole('first', [view, second], { replace: true }))]);
    expect(permissionsOf(ann, minutes)).toEqual([view, edit]);
  });

  const unknown = { kind: 'role', id: 'gone.reviewer' };
  describe.each([unknown, defineRole('partly', [unknown])])(
    '$id, which is not defined or leads to such a role',
    (role) => {
      test.each([allow, alwaysAllow])('allows nothing (%#)', (entry) => {
        sharing.set(acme, [entry(everyone, role)]);
        expect(permissionsOf(ann, minutes)).toEqual([]);
      });

      test.each([deny(everyone, role), stopInheriting(role), requireAlso(role, share), requireHere(role, share)])(
        'refuses everything in $kind',
        (entry) => {
          sharing.set(root, [allow(everyone, editor)]);
          sharing.set(acme, [entry]);
          expect(permissionsOf(ann, minutes)).toEqual([]);
        },
      );
    },
  );
});

describe('requirements', () => {
  test('a draft is seen only by those who may edit it', () => {
    sharing.set(acme, [allow(group('staff'), editor), allow(everyone, view)]);
    workflow.set(board, [requireAlso(view, edit)]);
    expect([whoMay(view, acme), whoMay(view, minutes)]).toEqual([['ann', 'bob', 'visitor'], ['ann']]);
  });

  test('requireAlso is decided at the node that was asked about', () => {
    workflow.set(root, [requireAlso(view, edit), allow(everyone, view)]);
    sharing.set(minutes, [allow(user('bob'), edit)]);
    expect([whoMay(view, board), whoMay(view, minutes)]).toEqual([[], ['bob']]);
  });

  test('requirements lead on, in any order, and may go round', () => {
    sharing.set(root, [allow(everyone, editor), allow(user('ann'), share), requireAlso(view, edit)]);
    workflow.set(board, [requireAlso(share, view), requireAlso(edit, share)]);
    expect(whoMay(view, minutes)).toEqual(['ann']);
  });

  test('no list below a fence lets a stranger in, not even one that was moved there', () => {
    sharing.set(beta, [allow(user('bob'), member), requireHere(allPermissions, member)]);
    sharing.set(board, [alwaysAllow(everyone, allPermissions)]);
    moveTo(board, beta);
    expect(whoMay(view, minutes)).toEqual(['bob']);
  });

  test('requireHere holds for a permission that requireAlso leads to', () => {
    sharing.set(acme, [allow(everyone, editor), allow(user('ann'), member), requireHere(edit, member)]);
    workflow.set(minutes, [requireAlso(view, edit)]);
    expect([whoMay(view, board), whoMay(view, minutes)]).toEqual([['ann', 'bob', 'visitor'], ['ann']]);
  });

  test('what requireHere asks for must be granted, and leads no further', () => {
    sharing.set(acme, [allow(everyone, view, member), requireHere(view, member), requireAlso(member, share)]);
    expect(permissionsOf(ann, minutes)).toEqual([view]);
  });
});

describe('check', () => {
  test('names the permission, and nothing of the lists', () => {
    sharing.set(board, [allow(group('directors'), edit), allow(everyone, view), stopInheriting()]);
    check(ann, view, minutes);
    const error = thrownBy(() => check(ann, edit, minutes));
    expect(error).toBeInstanceOf(ForbiddenError);
    expect(error).toMatchObject({ name: 'ForbiddenError', code: 'ERR_FORBIDDEN', permission: edit });
    expect(error.message).toContain('"docs.edit"');
    expect(error.message + JSON.stringify(error)).not.toMatch(/directors|sharing|board|stopInheriting/);
  });
});

describe('the parents', () => {
  test.each([may, check, explain])('may not form a cycle, whatever the lists say (%#)', (ask) => {
    const [one, other] = [new Location(), new Location()];
    sharing.set(one, [alwaysAllow(everyone, view)]);
    locate(one, other, 'one');
    locate(other, one, 'other');
    expect(() => ask(ann, view, one)).toThrow(LocationCycleError);
    expect(() => ask(system, view, one)).toThrow(LocationCycleError);
  });

  test('may be 50,000, each with a fence', () => {
    let node = new Location();
    sharing.set(node, [allow(user('ann'), view, member), allow(everyone, view)]);
    const fence = [requireHere(allPermissions, member)];
    for (let depth = 0; depth < 50_000; depth++) {
      node = Object.assign(new Location(), { __parent__: node });
      sharing.set(node, fence);
    }
    expect(whoMay(view, node)).toEqual(['ann']);
  });
});
