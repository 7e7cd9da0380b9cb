// PORT, DATA_DIR and DATABASE_URL say where it listens and where it keeps its content.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { getRequestListener } from '@hono/node-server';
import { createApp } from './app.js';

const { PORT, DATA_DIR, DATABASE_URL } = process.env;

async function main(): Promise<void> {
  const signalled = new Promise((resolve) => process.on('SIGINT', resolve).on('SIGTERM', resolve));
  const { app, close } = await createApp(DATA_DIR || 'examples/web/data', DATABASE_URL);
  try {
    // Folders with long names make an address that is beyond Node's usual limit.
    const server = createServer({ maxHeaderSize: 256 * 1024 }, getRequestListener(app.fetch));
    // There is no login, so only this machine may connect.
    await once(server.listen(Number(PORT || 3000), '127.0.0.1'), 'listening');
    const address = server.address();
    const port = typeof address === 'object' ? address?.port : PORT;
    console.log(`Listening on http://127.0.0.1:${port}/ for this machine only, as there is no login.`);

    await signalled;
    // Requests get a moment to finish. A browser also holds connections on which it has yet to ask anything.
    setTimeout(() => server.closeAllConnections(), 1000).unref();
    await once(server.close(), 'close');
  } finally {
    await close();
  }
}

main().catch((error: unknown) => {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
});
