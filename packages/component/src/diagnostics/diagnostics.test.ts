import { inspect } from 'node:util';
import { bootstrap, Components, definePlugin, explainAdapter, explainUtility } from 'adaptree/component';
import { toMermaid, withSite } from 'adaptree/component';
import { defineInterface, implementer } from 'adaptree/interface';

const IContent = defineInterface('IContent');
const IPage = defineInterface('IPage', { extends: [IContent] });
const IView = defineInterface('IView');
const IFancy = defineInterface('IFancy', { extends: [IView] });

@implementer(IPage)
class Page extends class {} {}

test('explainAdapter gives the order, the winner, and why each other lost', () => {
  const base = new Components('base');
  const tenant = new Components('tenant', [base]);
  const never = () => {
    throw new Error('Explaining runs no factory');
  };
  base.registerAdapter(never, { required: [Page], provided: IView });
  const theme = definePlugin('theme', (registry) => {
    for (const [required, provided, name] of [
      [[IPage], IView],
      [[IPage], IFancy],
      [[IContent], IView],
      [[IPage], IView, 'edit'],
      [[String], IView],
      [[IPage, IPage], IView],
      [[IPage], IContent],
    ]) {
      registry.registerAdapter(never, { required, provided, name });
    }
  });
  bootstrap({ plugins: [theme], registry: tenant });

  const explanation = withSite(tenant, () => explainAdapter([new Page()], IView));
  expect(explanation.winner).toMatchObject({
    registry: 'tenant',
    plugin: 'theme',
    registration: { required: [IPage] },
  });
  expect(inspect(explanation)).toBe(String(explanation));
  expect(String(explanation).split('\n')).toEqual([
    'adapter IView for Page',
    'registries: "tenant" -> "base"',
    'object 1: Page -> IPage -> IContent -> Object -> Interface',
    '   registration                          registry  plugin  why',
    '*  adapter IView for IPage               tenant    theme   the best match',
    '   adapter IFancy for IPage              tenant    theme   IView itself comes before IFancy',
    '   adapter IView for IContent            tenant    theme   IPage comes before IContent',
    '   adapter IView for Page                base              the registry "tenant" is asked first',
    '   adapter IView named "edit" for IPage  tenant    theme   its name is not ""',
    '   adapter IView for String              tenant    theme   Page does not provide String',
    '   adapter IView for IPage, IPage        tenant    theme   it takes 2 objects, not 1',
  ]);
});

test('explainUtility explains a miss, and keeps names on their line', () => {
  const registry = new Components('two\nlines');
  expect(String(explainUtility(IView, '', registry))).toContain('Nothing is registered');
  registry.registerUtility(1, { provided: IView });
  const explanation = explainUtility(IFancy, '', registry);
  expect(explanation).toMatchObject({ winner: undefined, candidates: [{ reason: 'IView does not extend IFancy' }] });
  expect(String(explanation).split('\n')).toHaveLength(4);
});

test('a tie between provided interfaces is explained', () => {
  const registry = new Components();
  const interfaces = ['IFancier', 'IFanciest'].map((id) => defineInterface(id, { extends: [IFancy] }));
  for (const provided of interfaces) registry.registerUtility(1, { provided });
  const reasons = () => explainUtility(IView, '', registry).candidates.map(({ reason }) => reason);
  expect(reasons()[1]).toBe('IFanciest is nearer to IView, or as near and registered later');
  registry.registerUtility(1, { provided: IFancy });
  expect(reasons()[1]).toBe('IFancy is nearer to IView');
});

test('toMermaid draws interfaces, registrations and bases', () => {
  const registry = new Components('site', [new Components()]);
  registry.registerAdapter(class PageView {}, { required: [Page], provided: IView, name: 'edit' });
  registry.registerHandler(function log() {}, { required: [IContent] });
  const diagram = toMermaid(registry);
  const labels = new Map(Array.from(diagram.matchAll(/(n\d+)\(?\["(.*)"]/g), ([, id, label]) => [id, label]));
  const edges = diagram.match(/n\d+ [-=].*/g).map((edge) => edge.replace(/n\d+/g, (id) => labels.get(id)));
  expect(edges).toEqual([
    'class Page --> adapter PageView named edit',
    'adapter PageView named edit --> IView',
    'IContent --> handler log',
    'site ==>|base| unnamed registry',
    'class Page -.->|implements| IPage',
    'class Page -.->|extends| class without a name',
    'IPage -.->|extends| IContent',
  ]);
  expect(() => toMermaid(undefined)).toThrow('must be a Components');
});

test("toMermaid escapes users' names", () => {
  const hostile = '"]\nend\nclick n0 <img> `x` %%{init}%% #35;';
  const registry = new Components(hostile);
  registry.registerUtility(1, { provided: defineInterface(hostile), name: hostile });
  const lines = toMermaid(registry).trim().split('\n');
  const labels = lines.flatMap((line) => /\["(.*)"]/.exec(line)?.[1] ?? []);
  expect(lines).toHaveLength(6);
  expect(labels.join('').replace(/#\d+;/g, '')).toMatch(/^[\w ]+$/);
  expect(labels[0].replace(/#(\d+);/g, (_, code) => String.fromCodePoint(code))).toBe(hostile);
});

test('toMermaid keeps a name from being read as a direction', () => {
  const diagram = toMermaid(new Components('go direction TB or Direction  LR'));
  expect(diagram).not.toMatch(/direction\s/i);
  expect(diagram.replaceAll('#32;', ' ')).toContain('"go direction TB or Direction  LR"');
});
