// The views that every tenant has. The toolbar lists their buttons in this order, unless one asks for another place.
import { definePlugin } from 'adaptree/component';
import { IBrand } from '../contracts.js';
import { widgets } from '../page/widgets.js';
import { add } from './add.js';
import { changes } from './changes.js';
import { copyAndMove } from './copy-and-move.js';
import { display } from './display.js';
import { edit } from './edit.js';
import { history } from './history.js';
import { linksHere } from './links-here.js';
import { names } from './names.js';
import { readNext } from './read-next.js';
import { remove } from './remove.js';
import { rename } from './rename.js';
import { reorder } from './reorder.js';
import { settings } from './settings.js';
import { share } from './share.js';
import { trash } from './trash.js';
import { viewAs } from './view-as.js';

const ofAnItem = [display, add, edit, readNext, linksHere, rename, reorder, copyAndMove, remove, history, share];
const ofATenant = [changes, trash, settings];

export const views = definePlugin(
  'views',
  (registry) => registry.registerUtility({ motto: 'Built with adaptree', look: 'plain' }, { provided: IBrand }),
  { requires: [widgets, names, viewAs, ...ofAnItem, ...ofATenant] },
);
