import { buildSync } from 'esbuild';

/** Version 8 is ESM only, so it is bundled for Jest's loader. It is the real library all the same. */
function loadInversify8() {
  const { outputFiles } = buildSync({ entryPoints: ['inversify8'], bundle: true, format: 'cjs', write: false });
  const module = { exports: {} };
  new Function('module', outputFiles[0].text)(module);
  return module.exports;
}

// Each version gets an adaptree of its own, which warns that it is loaded twice.
jest.spyOn(console, 'warn').mockImplementation(() => {});

export const versions = [
  [7, () => jest.requireActual('inversify')],
  [8, loadInversify8],
] as const;

/** Loads adaptree anew, on one version of inversify. */
export function loadWith(load: () => unknown) {
  jest.resetModules();
  jest.doMock('inversify', load);
  const entries = ['interface', 'component', 'copy', 'location', 'tree', 'inversify'];
  return Object.assign({}, ...entries.map((name) => jest.requireActual(`adaptree/${name}`)), {
    inversify: jest.requireMock('inversify'),
  });
}
