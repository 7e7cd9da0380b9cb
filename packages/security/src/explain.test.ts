import { allow, alwaysAllow, deny, entriesAt, everyone, explain, group } from 'adaptree/security';
import { requireAlso, requireHere, stopInheriting, system, user, view } from 'adaptree/security';
import { Node } from 'adaptree/tree';
import { ann, createSite, edit, editor, member, sharing, visitor, workflow } from './testing/site.js';

let root, acme, board, minutes;
beforeEach(() => void ({ root, acme, board, minutes } = createSite()));

const brief = ({ entry, list, node }) => `${entry.kind} ${list} ${node.__name__}`;

test('it tells the entry that decided, its list and its node, and those passed on the way', () => {
  sharing.set(acme, [allow(everyone, view)]);
  sharing.set(board, [allow(group('board'), editor), stopInheriting(), allow(everyone, view)]);
  workflow.set(minutes, [deny(everyone, edit)]);
  const why = explain(ann, view, minutes);
  expect(why.allowed).toBe(false);
  expect(why.decidedBy).toEqual({ entry: stopInheriting(), list: 'docs.sharing', node: board });
  expect(why.steps[0].passed.map(brief)).toEqual(['deny docs.workflow minutes', 'allow docs.sharing board']);
  expect(String(why).split('\n')).toEqual([
    'The user "ann" does not have "view" at Node at /acme/board/minutes.',
    '"view" is not granted at Node at /acme/board/minutes',
    '  decided by:  stopInheriting(allPermissions) in "docs.sharing" of Node at /acme/board',
    '  passed:      deny(everyone, "docs.edit") in "docs.workflow" of Node at /acme/board/minutes',
    '  passed:      allow(group("board"), role "docs.editor") in "docs.sharing" of Node at /acme/board',
  ]);
});

test('a denial that alwaysAllow overrules is passed', () => {
  sharing.set(acme, [alwaysAllow(group('staff'), view)]);
  sharing.set(board, [deny(everyone, view)]);
  const { allowed, decidedBy, steps } = explain(ann, view, minutes);
  expect([allowed, brief(decidedBy), steps[0].passed.map(brief)]).toEqual([
    true,
    'alwaysAllow docs.sharing acme',
    ['deny docs.sharing board'],
  ]);
});

test('it follows the requirements up to the one that is lacking', () => {
  sharing.set(acme, [allow(everyone, view, member), requireHere(view, member)]);
  workflow.set(board, [requireAlso(view, edit)]);
  const why = explain(visitor, view, minutes);
  expect(why.steps.map(({ permission, node, granted }) => [permission.id, node.__name__, granted])).toEqual([
    ['view', 'minutes', true],
    ['docs.member', 'acme', true],
    ['docs.edit', 'minutes', false],
  ]);
  expect(brief(why.decidedBy)).toBe('requireAlso docs.workflow board');
  expect(String(why)).toContain('An anonymous caller does not have "view"');
  expect(String(why)).toContain(
    'required by: requireAlso("view", "docs.edit") in "docs.workflow" of Node at /acme/board',
  );
  expect(String(why)).toContain('no entry, as none fits');
});

test('the system needs no entry', () => {
  expect(explain(system, edit, root)).toMatchObject({ allowed: true, decidedBy: undefined, steps: [] });
  expect(String(explain(system, edit, acme))).toBe('The system has "docs.edit" at Node at /acme.');
});

test('it says that a role is not defined', () => {
  sharing.set(acme, [deny(everyone, { kind: 'role', id: 'gone' })]);
  expect(String(explain(ann, view, acme))).toContain('deny(everyone, role "gone" (not defined))');
});

test('the text of a long list is short', () => {
  sharing.set(
    acme,
    Array.from({ length: 10_000 }, (_, index) => allow(user(`u${index}`), view)),
  );
  const why = explain(ann, view, acme);
  expect(why.steps[0].passed).toHaveLength(10_000);
  expect(String(why).split('\n').slice(23)).toEqual(['  passed:      9980 more']);
});

test('names and ids cannot forge a line', () => {
  const page = new Node();
  acme.set('a\n  decided by: \u001b[2J', page);
  sharing.set(page, [allow(user('x\u2028\u009by'), view)]);
  const text = String(explain({ id: 'a\nb' }, view, page));
  expect(text.split('\n')).toHaveLength(4);
  expect(text.replaceAll('\n', '')).not.toMatch(/[\p{Cc}\u2028]/u);
});

test('entriesAt lists the nearest node first, its lists by id, and their entries in order', () => {
  workflow.set(board, [requireAlso(view, edit)]);
  sharing.set(board, [deny(user('bob'), view), stopInheriting()]);
  sharing.set(acme, [allow(everyone, view)]);
  sharing.set(minutes, [allow(user('bob'), view)]);
  expect(entriesAt(board).map(brief)).toEqual([
    'deny docs.sharing board',
    'stopInheriting docs.sharing board',
    'requireAlso docs.workflow board',
    'allow docs.sharing acme',
  ]);
  expect(entriesAt(root)).toEqual([]);
});
