// Puts the application together.
import { bootstrap, getUtility } from 'adaptree/component';
import type { Hono } from 'hono';
import { IStore } from './contracts.js';
import { httpApp } from './http/server.js';
import { search } from './plugins/search.js';
import { theme } from './plugins/theme.js';
import { workflow } from './plugins/workflow.js';
import { policy } from './policy.js';
import { storage } from './storage.js';
import { views } from './views/index.js';

export interface Showcase {
  app: Hono;
  /** Lets running transactions end, closes the database, and takes the registrations back. */
  close(): Promise<void>;
}

export async function createApp(dataDirectory: string, databaseUrl?: string): Promise<Showcase> {
  const plugins = [storage(dataDirectory, databaseUrl), policy, views, search, workflow, theme];
  const application = await bootstrap({ plugins }).start();
  return { app: httpApp(getUtility(IStore)), close: () => application.stop() };
}
