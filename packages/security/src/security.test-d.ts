import { allow, allPermissions, defineAcl, definePermission, defineRole, entriesAt } from 'adaptree/security';
import { everyone, may, permissionsOf, requireAlso, view, type Entry } from 'adaptree/security';
import { Node } from 'adaptree/tree';
import { expectTypeOf } from 'expect-type';

const edit = definePermission('edit');
const editor = defineRole('editor', [view, edit]);
const sharing = defineAcl('sharing');
const node = new Node();

expectTypeOf(sharing.get(node)).toEqualTypeOf<readonly Entry[]>();
expectTypeOf(permissionsOf({}, node).map(({ title }) => title)).toEqualTypeOf<string[]>();
sharing.set(node, [...sharing.get(node), allow(everyone, editor, allPermissions), requireAlso(editor, edit)]);

// A sharing page needs no cast.
for (const { entry } of entriesAt(node)) {
  if (entry.kind === 'allow') allow(entry.principal, ...entry.permissions);
}

declare const account: { id: string; email: string; groups: string[] } | undefined;
may(account ?? {}, view, node);
// @ts-expect-error It may be nobody.
may(account, view, node);
// @ts-expect-error An id is a string.
may({ id: 7 }, view, node);
// @ts-expect-error A string is no permission.
may({}, 'view', node);
// @ts-expect-error A question is about one permission.
may({}, editor, node);
// @ts-expect-error A string is no principal.
allow('ann', view);
// @ts-expect-error What is required is one permission.
requireAlso(view, editor);
