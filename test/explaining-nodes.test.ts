import { Components, explainAdapter } from 'adaptree/component';
import { classImplements, defineInterface } from 'adaptree/interface';
import * as location from 'adaptree/location';
import { TextLine, withFieldProperties } from 'adaptree/schema';
import * as store from 'adaptree/store';
import * as tree from 'adaptree/tree';
import * as dom from 'adaptree/tree/dom';
import * as fs from 'adaptree/tree/fs';
import * as observing from 'adaptree/tree/observing';

const IView = defineInterface('explain.IView');
const IPage = defineInterface('explain.IPage', { members: { title: new TextLine({ required: false }) } });
const orderOf = (object, registry = new Components()) =>
  explainAdapter([object], IView, '', registry).resolutionOrder[0];

test("a node shows the user's classes and interfaces, and those of ours that a candidate names", () => {
  const Logged = tree.defineBehavior('Logged', {}, (Base) => class Logging extends Base {});
  class Page extends withFieldProperties(tree.plumbing(Logged, tree.Lifecycle, tree.Node), IPage) {}
  classImplements(Page, IPage);
  expect(orderOf(new Page())).toEqual(['Page', 'IPage', 'Logging']);

  const registry = new Components();
  for (const required of [tree.Node, location.ILocation, Object]) {
    registry.registerAdapter(() => 'view', { required: [required], provided: IView });
  }
  expect(orderOf(new Page(), registry)).toEqual(['Page', 'IPage', 'Logging', 'Node', 'ILocation', 'Object']);
});

const nodeClasses = [location, store, tree, dom, fs, observing]
  .flatMap((entry) => Object.entries(entry))
  .filter(([name, Class]) => /^[A-Z]/.test(name) && typeof Class === 'function' && Class.prototype)
  .filter(([name, Class]) => name !== 'LocationProxy' && location.ILocation.implementedBy(Class));

test.each(nodeClasses)('%s is left out below a class of the user, and shown where there is none', (_, Base) => {
  class Own extends Base {}
  expect(orderOf(Object.create(Own.prototype))).toEqual(['Own']);
  expect(orderOf(Object.create(Base.prototype))).toEqual([Base.name]);
});

test('a class that is made a location shows once', () => {
  class Folder extends location.Located(Map) {}
  expect(orderOf(new Folder())).toEqual(['Folder', 'Map']);
});
