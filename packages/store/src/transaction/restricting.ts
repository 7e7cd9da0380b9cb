import { Look } from '../nodes/look.js';
import { ScreenedLoader } from '../nodes/screened-loader.js';
import type { Viewer } from '../permissions/viewer.js';
import type { Session } from './session.js';

/** The same attempt, for the calls that hide what a viewer may not view. */
export function restrictedTo(viewer: Viewer, session: Session): Session {
  const { tree } = session;
  return {
    dialect: session.dialect,
    layout: session.layout,
    isRead: session.isRead,
    caller: session.caller,
    callers: session.callers,
    hooks: session.hooks,
    indexes: session.indexes,
    journal: session.journal,
    tree,
    viewer,
    loader: new ScreenedLoader(session.loader, viewer),
    look() {
      const look = new Look(tree, viewer);
      return (node) => look.sees(node);
    },
    query: (...statement) => session.query(...statement),
    checkUsable: () => session.checkUsable(),
    call: (work) => session.call(work),
    withHandlers: (step) => session.withHandlers(step),
    statement: (sql, params) => session.statement(sql, params),
  };
}
