import { startMongod } from './mongod.ts';

export default async function setup(project) {
  const mongod = await startMongod();
  project.provide('mongoUri', mongod.getUri());
  return () => mongod.stop();
}
