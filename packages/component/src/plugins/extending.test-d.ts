import { bindSite, bootstrap, Components, definePlugin, getUtility, type Application } from 'adaptree/component';
import { copyAll } from 'adaptree/copy';
import { defineInterface } from 'adaptree/interface';
import { Location, makeSite } from 'adaptree/location';
import { expectTypeOf } from 'expect-type';

const IPage = defineInterface<{ text: string }>('app.IPage');
const IView = defineInterface<{ render(): string }>('app.IView');
const IPool = defineInterface<{ end(): Promise<void> }>('app.IPool');
const registry = new Components();

// A wrapper's arguments are typed from the options, and its result is checked against them.
registry.wrapAdapter((inner, page) => ({ render: () => inner.render() + page.text }), {
  required: [IPage],
  provided: IView,
});
registry.wrapUtility((inner) => ({ end: () => inner.end() }), { provided: IPool, name: 'main' });
// @ts-expect-error the result is no IView
registry.wrapAdapter((inner) => inner.render(), { required: [IPage], provided: IView });
// @ts-expect-error the result is no IPool
registry.wrapUtility(() => ({}), { provided: IPool });

registry.registerUtility({ render: () => '' }, { provided: IView, name: 'b', before: 'a', after: ['c', 'd'] });
// @ts-expect-error a subscriber has no name to be ordered by
registry.registerSubscriptionAdapter(() => ({ render: () => '' }), { required: [IPage], provided: IView, before: 'a' });

const database = definePlugin('database', (target) => target.registerUtility({ text: '' }, { provided: IPage }), {
  async start(target) {
    const pool = getUtility(IPool);
    target.registerUtility(pool, { provided: IPool });
    return () => pool.end();
  },
});
definePlugin('quiet', () => {}, { start() {} });
definePlugin('broken', () => {
  throw new Error();
});
declare const anything: () => unknown;
definePlugin('anything', anything);
// @ts-expect-error a setup must be synchronous
definePlugin('slow', async () => {});
// @ts-expect-error nor may it give a promise
definePlugin('slow', (target) => Promise.resolve(target.name));

export async function run() {
  await using app = await bootstrap({ plugins: [database] }).start();
  expectTypeOf(app).toEqualTypeOf<Application>();
}

expectTypeOf(bindSite((count: number) => `${count}`)).toExtend<(count: number) => string>();
expectTypeOf(getUtility(IPage, '', new Location())).toEqualTypeOf<{ text: string }>();
expectTypeOf(makeSite({}, { base: registry })).toEqualTypeOf<Components>();
expectTypeOf([new Location()].map(makeSite)).toEqualTypeOf<Components[]>();
expectTypeOf(copyAll([new Location(), new Date()])).toEqualTypeOf<[Location, Date]>();
expectTypeOf(copyAll(new Set([new Date()]))).toEqualTypeOf<Date[]>();
