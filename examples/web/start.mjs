// npm run web: installs and builds what is missing, and runs main.ts.
// The script says `exec`, as a shell that stayed between npm and this process would not pass a signal on. Its second
// half is for shells that have no `exec`.
await import('../../scripts/ensure-built.mjs');
await import('../../scripts/ensure-sqlite.mjs');
await import('../dist/web/main.js');
