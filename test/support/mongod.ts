import { MongoMemoryReplSet, MongoMemoryServer } from 'mongodb-memory-server-core';
import { getMongod, NO_MONGOD } from '../../scripts/mongod.ts';

async function requireMongod() {
  const binary = await getMongod();
  if (!binary) throw new Error(NO_MONGOD);
  return binary;
}

export async function startMongod(instance = {}) {
  return MongoMemoryServer.create({
    binary: { systemBinary: await requireMongod() },
    instance: { ip: '127.0.0.1', storageEngine: 'wiredTiger', launchTimeout: 60_000, ...instance },
  });
}

export async function startReplicaSet() {
  return MongoMemoryReplSet.create({
    binary: { systemBinary: await requireMongod() },
    instanceOpts: Array.from({ length: 3 }, () => ({ launchTimeout: 60_000 })),
    replSet: {
      count: 3,
      ip: '127.0.0.1',
      storageEngine: 'wiredTiger',
      configSettings: { electionTimeoutMillis: 4000 },
    },
  });
}
