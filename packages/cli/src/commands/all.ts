import type { Command } from '../calling/command.js';
import { census } from './census.js';
import { check } from './check.js';
import { components } from './components.js';
import { copy } from './copy.js';
import { exportCommand } from './export.js';
import { importCommand } from './import.js';
import { log } from './log.js';
import { ls } from './ls.js';
import { migrate } from './migrate.js';
import { prune } from './prune.js';
import { reindex } from './reindex.js';
import { show } from './show.js';
import { upgrade } from './upgrade.js';
import { why } from './why.js';

/** In the order of the help. */
export const commands: readonly Command[] = [
  ls,
  show,
  why,
  components,
  log,
  exportCommand,
  importCommand,
  census,
  check,
  migrate,
  reindex,
  prune,
  upgrade,
  copy,
];
