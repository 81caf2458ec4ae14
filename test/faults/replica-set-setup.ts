import { startReplicaSet } from '../support/mongod.ts';

export default async function setup(project) {
  const replicaSet = await startReplicaSet();
  // Each site adds the name of a database, so the address must end at its slash.
  project.provide('mongoUri', replicaSet.getUri().split('?')[0]);
  return () => replicaSet.stop();
}
