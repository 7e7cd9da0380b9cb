import { adaptation } from '../fixtures.mjs';

async function inSite(depth) {
  const { withSite } = await import('adaptree/component');
  const { locate, Location, makeSite } = await import('adaptree/location');
  let site = new Location();
  for (let level = 0; level < depth; level++) {
    const child = new Location();
    locate(child, site, 'child');
    site = child;
  }
  makeSite(site);
  return Object.assign(await adaptation(), { around: (measure) => withSite(site, measure) });
}

export const title = 'I(x) inside withSite';
export const comparisons = [
  ['site 1 deep', ['no site']],
  ['site 5 deep', ['no site']],
];

export const contenders = { 'no site': adaptation, 'site 1 deep': () => inSite(1), 'site 5 deep': () => inSite(5) };
