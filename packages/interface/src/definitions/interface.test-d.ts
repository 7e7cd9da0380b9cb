import {
  attribute,
  defineInterface,
  implementer,
  implementerOnly,
  Interface,
  method,
  provider,
} from 'adaptree/interface';
import type { Provided } from 'adaptree/interface';
import { expectTypeOf } from 'expect-type';

const INamed = defineInterface('app.INamed', { members: { name: attribute<string>() } });
const IGreeter = defineInterface('app.IGreeter', {
  extends: [INamed],
  invariants: [(greeter) => void expectTypeOf(greeter.name).toBeString()],
  members: { greet: method<(whom: string) => string>() },
});
const IGiven = defineInterface<{ size: number }>('app.IGiven', { extends: [INamed] });
const IBoth = defineInterface('app.IBoth', { extends: [INamed, IGiven] });
const IRenamed = defineInterface('app.IRenamed', { extends: [INamed], members: { name: attribute<'fixed'>() } });
const IMarker = defineInterface('app.IMarker');
const IOtherMarker = defineInterface('app.IOtherMarker');

// Types are inferred from bases and members, or given whole.
expectTypeOf<Provided<typeof INamed>>().toEqualTypeOf<{ name: string }>();
expectTypeOf<Provided<typeof IGreeter>>().toEqualTypeOf<{ name: string; greet: (whom: string) => string }>();
expectTypeOf(IGiven({})).toEqualTypeOf<{ size: number }>();
expectTypeOf(IBoth({})).toExtend<{ name: string; size: number }>();
expectTypeOf(IRenamed({}).name).toEqualTypeOf<'fixed'>();
expectTypeOf(IMarker({})).toBeUnknown();
expectTypeOf(INamed.query({})).toEqualTypeOf<{ name: string } | undefined>();
expectTypeOf([1, 2].map(INamed)).toEqualTypeOf<{ name: string }[]>();
expectTypeOf(IGreeter).toExtend<Interface<{ name: string }>>();
expectTypeOf(Interface).toEqualTypeOf<Interface<unknown>>();

// @ts-expect-error an interface has no instances
new INamed();
// @ts-expect-error a member must be described
defineInterface('app.IBad', { members: { name: 'text' } });

export function narrows(unknown: unknown, shaped: { name: string }, other: { name: string }) {
  if (INamed.providedBy(unknown)) expectTypeOf(unknown.name).toBeString();
  if (unknown instanceof IGiven) expectTypeOf(unknown.size).toBeNumber();

  // The right shape does not make the check certain.
  if (!INamed.providedBy(shaped)) expectTypeOf(shaped.name).toBeString();
  if (!(other instanceof INamed)) expectTypeOf(other.name).toBeString();
}

export function narrowsTwice(first: { name: string }, second: { name: string }) {
  if (IMarker.providedBy(first) && !IOtherMarker.providedBy(first)) expectTypeOf(first.name).toBeString();
  if (second instanceof IMarker && !(second instanceof IOtherMarker)) expectTypeOf(second.name).toBeString();
}

@implementer(IGreeter, IMarker)
export class Greeter {
  name = '';
  private constructor() {}
  greet(whom: string) {
    return whom;
  }
}

@implementer(INamed)
export abstract class Abstract {
  abstract name: string;
}

// @ts-expect-error greet is missing
@implementer(IGreeter)
export class Mute {
  name = '';
}

// @ts-expect-error name has the wrong type
@implementerOnly(INamed)
export class Numbered {
  name = 1;
}

@provider(IGiven)
export class Sized {
  static size = 1;
}

// @ts-expect-error the class itself must have the member
@provider(IGiven)
export class Unsized {
  size = 1;
}

type Named = Provided<typeof INamed>;
export class Implements implements Named {
  name = '';
}

// @ts-expect-error an annotation is checked against the members
export const IMismatch: Interface<{ size: number }> = defineInterface('app.I', {
  members: { name: attribute<string>() },
});
