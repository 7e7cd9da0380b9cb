// npm start [-- DIR [PATH]]
import { resolve } from 'node:path';
import { LocationError } from 'adaptree/location';
import { Directory, FileSystemError } from 'adaptree/tree/fs';
import { registerComponents } from './components.js';
import { location, summary } from './reports.js';

/** File names may hold anything, and must not steer the terminal. */
const printable = (text: string): string => text.replace(/\p{Cc}/gu, encodeURIComponent);

function fail(message: string): never {
  console.error(printable(message));
  process.exit(1);
}

const [given, path, ...rest] = process.argv.slice(2);
if (rest.length > 0 || given === '--help') fail('Usage: npm start [-- DIR [PATH]]');
// npm runs a script at the top of the project, and tells where it was called from.
const directory = given === undefined ? process.cwd() : resolve(process.env.INIT_CWD ?? '.', given);

registerComponents();
try {
  const lines =
    path === undefined
      ? summary(new Directory(directory, { ignore: ['node_modules', 'dist', '.git'] }))
      : location(new Directory(directory), path);
  console.log([directory, ...lines].map(printable).join('\n'));
} catch (error) {
  if (error instanceof FileSystemError || error instanceof LocationError) fail(error.message);
  throw error;
}
