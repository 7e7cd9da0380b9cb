// Opens the database when the application starts, and closes it when that stops.
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { definePlugin, getUtilitiesFor, type Plugin } from 'adaptree/component';
import { registerLocationAdapters } from 'adaptree/location';
import { system } from 'adaptree/security';
import { openStore } from 'adaptree/store';
import { IIndex, IStore } from './contracts.js';
import { importContent } from './import.js';
import { deriveMissingLists } from './policy.js';
import { sampleContent } from './sample.js';
import { featuresOf } from './tenants.js';

export function storage(dataDirectory: string, databaseUrl: string | undefined): Plugin {
  return definePlugin('storage', registerLocationAdapters, {
    async start(registry) {
      if (!databaseUrl) mkdirSync(dataDirectory, { recursive: true });
      const store = await openStore(databaseUrl || join(dataDirectory, 'content.db'), {
        // This runs only for an empty database.
        root: () => importContent(join(dataDirectory, 'content.json')) ?? sampleContent(),
        plugins: (tenant) => featuresOf(tenant).map(({ plugin }) => plugin),
        indexes: [...getUtilitiesFor(IIndex).values()],
        requireCaller: true,
        history: true,
        log: true,
        upgrade: true,
      });
      try {
        await store.transaction(deriveMissingLists, { caller: system, timeout: Infinity });
      } catch (error) {
        await store.close();
        throw error;
      }
      registry.registerUtility(store, { provided: IStore });
      return () => store.close();
    },
  });
}
