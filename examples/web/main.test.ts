import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { spawnShowcase } from './testing/server.cjs';
import { hiddenIn, listedIn, place, valid } from './testing/site.js';

const servers = [];

function launch(settings = {}) {
  const server = spawnShowcase({ DATA_DIR: place.directory, DATABASE_URL: place.databaseUrl, ...settings });
  servers.push(server);
  return server;
}

const get = async (url) => (await fetch(url)).text();

async function post(url, fields = {}) {
  const headers = { origin: new URL(url).origin };
  return (await fetch(url, { method: 'POST', body: new URLSearchParams(fields), headers, redirect: 'manual' })).status;
}

describe('as a program', () => {
  afterEach(() => Promise.all(servers.splice(0).map((server) => server.stop())));

  test('two processes start together on one database, and edit it', async () => {
    const [one, two] = await Promise.all([launch().ready, launch().ready]);
    const edit = '/acme/docs/welcome?view=edit';

    // Of two forms of one revision, one is saved and the other is stale.
    const form = { ...valid, ...hiddenIn(await get(one + edit)) };
    const bodies = ['anvil', 'rocket'];
    const statuses = await Promise.all([one, two].map((url, i) => post(url + edit, { ...form, body: bodies[i] })));
    expect(statuses.toSorted()).toEqual([303, 409]);
    for (const url of [one, two]) {
      const hits = await Promise.all(bodies.map((q) => get(`${url}/acme?view=search&q=${q}`)));
      expect(hits.map((page) => listedIn(page).length)).toEqual(statuses.map((status) => (status === 303 ? 1 : 0)));
    }

    // Copies that are made at the same time each get a name of their own.
    const both = Array(8).fill([one, two]).flat();
    const copied = await Promise.all(both.map((url) => post(`${url}/acme/docs/copies?view=duplicate`)));
    expect(copied).toEqual(both.map(() => 303));
    expect(new Set(listedIn(await get(`${one}/acme/docs`))).size).toBe(19);
    expect(listedIn(await get(`${two}/acme?view=search&q=tick`))).toHaveLength(17);

    // A plugin that one switches is switched in the other's next request.
    await post(`${one}/acme?view=settings`, { features: 'theme' });
    expect(await get(`${two}/acme`)).toContain('confetti');
    await post(`${two}/acme?view=settings`);
    expect(await get(`${one}/acme`)).not.toContain('confetti');
  });

  test('a folder deep below long names can be opened', async () => {
    const name = '🎈'.repeat(80);
    const tenant = `${await launch().ready}/acme`;
    const depths = [...Array(20).keys()];
    for (const depth of depths)
      await post(`${tenant}${'/a'.repeat(depth)}?view=add-folder`, { name: 'a', title: depth });
    // The deepest is renamed first, as Node's fetch takes no long redirect.
    for (const depth of depths.toReversed()) await post(`${tenant}${'/a'.repeat(depth + 1)}?view=rename`, { name });
    expect(await get(tenant + `/${name}`.repeat(20))).toContain('<h1>19</h1>');
  });

  test.each(['SIGINT', 'SIGTERM'])('it stops cleanly on %s, although a connection is open', async (signal) => {
    const server = launch();
    const { hostname, port } = new URL(await server.ready);
    expect(hostname).toBe('127.0.0.1');
    const socket = connect(port, hostname).on('error', () => {});
    await once(socket, 'connect');
    expect(await server.stop(signal)).toEqual({ code: 0, errors: '' });
  });

  test('damaged content, or a port that is taken, ends it with the reason', async () => {
    writeFileSync(join(place.directory, 'content.json'), '{"format": 1, "nod');
    await expect(launch().ready).rejects.toThrow(/^Cannot import .*cut off/);

    const elsewhere = { DATA_DIR: join(place.directory, 'new/folder') };
    const { port } = new URL(await launch(elsewhere).ready);
    await expect(launch({ ...elsewhere, PORT: port }).ready).rejects.toThrow('address already in use');
    expect([(await servers[0].ended).code, (await servers[2].ended).code]).toEqual([1, 1]);
  });
});
