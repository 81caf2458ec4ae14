import { join } from 'node:path';
import type { Settings } from '../settings/settings.ts';
import type { Driver } from './driver.ts';

async function open({ MONGODB_URI, DATA_DIR }: Settings): Promise<Driver> {
  if (MONGODB_URI) return (await import('./mongo.ts')).openMongo(MONGODB_URI);
  return (await import('./sqlite.ts')).openSqlite(join(DATA_DIR, 'latchkey.sqlite'));
}

/** The database that the settings name. It loads and connects on first use. */
export function connectOnDemand(settings: Settings): Driver {
  let opening: Promise<Driver> | undefined;

  function connected(): Promise<Driver> {
    opening ??= open(settings).catch((error: unknown) => {
      // A failed connect is not kept: the next request tries again.
      opening = undefined;
      throw error;
    });
    return opening;
  }

  return {
    insert: async (...args) => (await connected()).insert(...args),
    list: async (...args) => (await connected()).list(...args),
    count: async (...args) => (await connected()).count(...args),
    update: async (...args) => (await connected()).update(...args),
    updateAll: async (...args) => (await connected()).updateAll(...args),
    take: async (...args) => (await connected()).take(...args),
    removeAll: async (...args) => (await connected()).removeAll(...args),
    tally: async (...args) => (await connected()).tally(...args),
    sweep: async (now) => (await connected()).sweep(now),
    async close() {
      const driver = await opening?.catch(() => undefined);
      opening = undefined;
      await driver?.close();
    },
  };
}
