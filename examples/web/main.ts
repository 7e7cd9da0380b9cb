// npm run web. PORT and DATA_DIR say where it listens and where it keeps its content.
import { serve } from '@hono/node-server';
import { createApp } from './app.js';

function fail(error: unknown): never {
  console.error(error instanceof Error ? error.message : error);
  process.exit(1);
}

try {
  const { app } = createApp(process.env.DATA_DIR ?? 'examples/web/data');
  const options = { fetch: app.fetch, hostname: '127.0.0.1', port: Number(process.env.PORT ?? 3000) };
  serve(options, ({ port }) => console.log(`Listening on http://127.0.0.1:${port}/`)).on('error', fail);
} catch (error) {
  fail(error);
}
