// The views that every tenant has. The toolbar lists their buttons in this order, unless one asks for another place.
import { definePlugin } from 'adaptree/component';
import { IBrand } from '../contracts.js';
import { widgets } from '../page/widgets.js';
import { add } from './add.js';
import { copyAndMove } from './copy-and-move.js';
import { display } from './display.js';
import { edit } from './edit.js';
import { readNext } from './read-next.js';
import { remove } from './remove.js';
import { rename } from './rename.js';
import { reorder } from './reorder.js';
import { settings } from './settings.js';

export const views = definePlugin(
  'views',
  (registry) => registry.registerUtility({ motto: 'Built with adaptree', look: 'plain' }, { provided: IBrand }),
  { requires: [widgets, display, add, edit, readNext, rename, reorder, copyAndMove, remove, settings] },
);
