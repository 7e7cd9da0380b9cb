import { adapter, Components, getUtility, named, provideAdapter, queryAdapter, withSite } from 'adaptree/component';
import { defineInterface, implementer, type Interface } from 'adaptree/interface';
import { expectTypeOf } from 'expect-type';

const IPage = defineInterface<{ text: string }>('app.IPage');
const ISize = defineInterface<{ words: number }>('app.ISize');
const registry = new Components();

class Request {
  url = '';
}

@adapter(IPage)
@implementer(ISize)
@named('size')
class PageSize {
  words = 0;
  constructor(readonly page: { text: string }) {}
}

// Arguments are typed from `required`, interfaces and classes alike.
registry.registerAdapter(
  (page, request) => {
    expectTypeOf(page).toEqualTypeOf<{ text: string }>();
    expectTypeOf(request).toEqualTypeOf<Request>();
    return request.url ? { words: 1 } : undefined;
  },
  { required: [IPage, Request], provided: ISize },
);
provideAdapter((page) => ({ words: page.text.length }), { required: [IPage], provided: ISize });
registry.registerHandler((page) => expectTypeOf(page.text).toBeString(), { required: [IPage] });
registry.registerAdapter(PageSize);
registry.registerAdapter(PageSize, { name: 'other' });
registry.registerSubscriptionAdapter(PageSize, { required: [IPage], provided: ISize });
registry.unregisterAdapter(PageSize, { required: [IPage], provided: ISize });
registry.unregisterHandler(() => {}, { required: [IPage] });

// @ts-expect-error the result is not an ISize
registry.registerAdapter(() => ({ words: 'two' }), { required: [IPage], provided: ISize });
// @ts-expect-error the class does not make an IPage
registry.registerAdapter(PageSize, { required: [IPage], provided: IPage });
// @ts-expect-error the class does not take a Request
registry.registerAdapter(PageSize, { required: [Request], provided: ISize });
// @ts-expect-error the utility is not an ISize
registry.registerUtility({ text: '' }, { provided: ISize });
// @ts-expect-error the factory does not make an ISize
registry.registerUtilityFactory(() => ({}), { provided: ISize });

expectTypeOf(getUtility(ISize)).toEqualTypeOf<{ words: number }>();
expectTypeOf(queryAdapter({}, ISize)).toEqualTypeOf<{ words: number } | undefined>();
expectTypeOf(registry.getAdapters([{}], ISize)).toEqualTypeOf<Map<string, { words: number }>>();
expectTypeOf(registry.subscribers([{}], ISize)).toEqualTypeOf<{ words: number }[]>();
expectTypeOf(withSite({}, async () => 1)).toEqualTypeOf<Promise<number>>();

// A factory or a handler may leave out the objects that it does not need.
registry.registerAdapter((page) => ({ words: page.text.length }), { required: [IPage, Request], provided: ISize });
registry.registerAdapter(PageSize, { required: [IPage, Request], provided: ISize });
registry.registerHandler((page) => page.text, { required: [IPage, Request] });
registry.registerAdapter((text: string) => ({ words: text.length }), { required: [String], provided: ISize });

// An interface may come from a generic function, in the same call.
declare function kind<Name extends string>(name: Name): Interface<{ kind: Name }>;
registry.registerAdapter(
  (block) => {
    expectTypeOf(block).toEqualTypeOf<{ kind: 'heading' }>();
    return { words: 1 };
  },
  { required: [kind('heading')], provided: ISize },
);
