// Puts the application together. No other file names the three plugins.
import { bootstrap, getUtility } from 'adaptree/component';
import type { Hono } from 'hono';
import { IStore } from './contracts.js';
import { httpApp } from './http.js';
import { search } from './plugins/search.js';
import { theme } from './plugins/theme.js';
import { workflow } from './plugins/workflow.js';
import { storage } from './storage.js';
import { views } from './views/index.js';

export interface Showcase {
  app: Hono;
  /** Lets running transactions end, closes the database, and takes the registrations back. */
  close(): Promise<void>;
}

export async function createApp(dataDirectory: string, databaseUrl?: string): Promise<Showcase> {
  // They start in this order, so the others find the store open.
  const plugins = [storage(dataDirectory, databaseUrl), views, search, workflow, theme];
  const application = await bootstrap({ plugins }).start();
  return { app: httpApp(getUtility(IStore)), close: () => application.stop() };
}
