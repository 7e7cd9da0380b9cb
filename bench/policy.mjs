// One policy that every peer can express: grants to users and groups on folders, inherited over five levels.
export const LEVELS = 5;
export const ACTIONS = ['view', 'edit'];
const LISTS = 1000;
const QUESTIONS = 64;

let state = 1;
const random = (bound) => (state = (state * 48271) % 2147483647) % bound;

export const users = Array.from({ length: 200 }, (_, index) => ({
  id: `u${index}`,
  groups: [`g${index % 25}`, `g${25 + random(25)}`],
}));

/** Parents come first. Each has four children. */
export const folders = [];
for (let level = [undefined], depth = 0; depth < LEVELS; depth++) {
  level = level.flatMap((parent) => [parent, parent, parent, parent]);
  level = level.map((parent, index) => ({ id: `f${depth}-${index}`, parent, grants: [] }));
  folders.push(...level);
}
for (const folder of folders.slice(0, LISTS)) {
  folder.grants.push({ kind: 'user', id: `u${random(200)}`, actions: ACTIONS });
  folder.grants.push({ kind: 'group', id: `g${random(50)}`, actions: ACTIONS.slice(0, 1 + random(2)) });
}

export function lineOf(folder) {
  return folder ? [folder, ...lineOf(folder.parent)] : [];
}

export function isFor(user, action, { kind, id, actions }) {
  return actions.includes(action) && (kind === 'user' ? id === user.id : user.groups.includes(id));
}

/** About the lowest folders. Every other one is allowed. */
const questions = [];
while (questions.length < QUESTIONS) {
  const [user, action, folder] = [users[random(200)], ACTIONS[random(2)], folders.at(-1 - random(4 ** LEVELS))];
  const isAllowed = lineOf(folder).some(({ grants }) => grants.some((grant) => isFor(user, action, grant)));
  if (isAllowed === (questions.length % 2 === 0)) questions.push({ user, action, folder, isAllowed });
}

/** The operation to time, once it has given every answer right. `prepare` is not timed. */
export function asking(prepare, ask) {
  const prepared = questions.map(prepare);
  const operation = (i) => ask(prepared[i % QUESTIONS]);
  const wrong = questions.findIndex(({ isAllowed }, i) => operation(i) !== isAllowed);
  if (wrong >= 0) throw new Error(`Wrong answer to question ${wrong}`);
  return operation;
}
