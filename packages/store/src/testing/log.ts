import { signal } from './engines.js';

export function retitle(store, path, title, options) {
  return store.transaction(async (tx) => void ((await tx.traverse(path)).title = title), options);
}

/** A commit for each, with that as the data of its one message. */
export async function emitEach(store, ...values) {
  for (const value of values) await store.transaction((tx) => tx.emit('test', value));
}

export function dataOf(commits) {
  return commits.flatMap(({ messages }) => messages.map(({ data }) => data));
}

/** A consumer's handler that notes the data of the messages, and then calls `work`. */
export function listener(work = () => {}) {
  const heard = [];
  let next = signal();
  return {
    heard,
    handler(commit) {
      heard.push(...dataOf([commit]));
      next.fire();
      next = signal();
      return work(commit);
    },
    /** Gives all that it has heard, once that includes the value so many times. */
    async until(value, times = 1) {
      while (heard.filter((each) => each === value).length < times) await next.fired;
      return [...heard];
    },
  };
}

/** Runs `work` with the clock of this process set to a time. */
export async function atTime(time, work) {
  const now = jest.spyOn(Date, 'now').mockReturnValue(time);
  try {
    return await work();
  } finally {
    now.mockRestore();
  }
}
