// The definitions of indexes are stored, so that every writer either keeps an index or notes its rows for it.
import type { SettingsChange } from '../../set-up/set-up.js';
import { ROOT_ID } from '../../tables/keys.js';
import type { IndexSet } from '../model/index-set.js';
import { deleteBuild, insertBuild } from '../tables/backlog.js';
import { selectPlaces } from '../tables/nodes.js';

export function storingIndexes(indexes: IndexSet): SettingsChange {
  return {
    isDue(layout) {
      if (indexes.fingerprints.size === 0) return false;
      layout.requireFormat(2, 'The option `indexes`');
      return indexes.compareWith(layout.settings.indexes).missing.length > 0;
    },
    async apply(connection, settings) {
      const stored = [...(settings.indexes ?? [])];
      let { lastIndexNumber = 0 } = settings;
      // The first content is a commit like any other, and leaves nothing to build.
      const hasNodes = (await selectPlaces(connection, [ROOT_ID])).length > 0;
      for (const definition of indexes.compareWith(settings.indexes).missing) {
        const number = ++lastIndexNumber;
        stored.push({ number, id: definition.id, fingerprint: indexes.fingerprints.get(definition)! });
        if (hasNodes) await insertBuild(connection, number);
      }
      return { ...settings, indexes: stored, lastIndexNumber };
    },
  };
}

/** Their rows are left, to be deleted in batches. */
export function droppingOtherIndexes(indexes: IndexSet): SettingsChange {
  return {
    isDue: (layout) => indexes.compareWith(layout.settings.indexes).others.length > 0,
    async apply(connection, settings) {
      const { others } = indexes.compareWith(settings.indexes);
      for (const number of others) await deleteBuild(connection, number);
      return { ...settings, indexes: settings.indexes!.filter(({ number }) => !others.includes(number)) };
    },
  };
}
