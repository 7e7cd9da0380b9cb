import type { Command } from '../calling/command.js';

export const upgrade: Command = {
  name: 'upgrade',
  help: 'Go to the latest format. With --app, also run steps and switch settings.',
  async run({ open, answer }) {
    const store = await open({ setUp: true, upgrade: true });
    const format = await store.inspect((inspector) => inspector.format);
    await answer({ format }, [`The store is in format ${format}.`]);
  },
};
