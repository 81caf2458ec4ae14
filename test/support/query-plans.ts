import { MongoClient } from 'mongodb';

const filterOf = ({ command: c }) => c.filter ?? c.query ?? c.q ?? c.pipeline?.[0].$match;
const shapeOf = (value) =>
  JSON.stringify(value, (_, v) => (v?.constructor === Object || Array.isArray(v) ? v : 0));

/** Records every query on a database. `listScans` explains each, and names those that scan. */
export async function watchQueries(uri) {
  const client = new MongoClient(uri);
  const db = client.db();
  await db.createCollection('system.profile', { capped: true, size: 64 * 1024 * 1024 });
  await db.command({ profile: 2 });

  async function listScans() {
    await db.command({ profile: 0 });
    const queries = new Map();
    for await (const entry of db.collection('system.profile').find()) {
      const query = {
        find: entry.ns.split('.')[1],
        filter: filterOf(entry),
        sort: entry.command.sort ?? {},
      };
      if (query.filter) queries.set(query.find + shapeOf(query), query);
    }
    const scans = [];
    for (const query of queries.values()) {
      const { queryPlanner } = await db.command({ explain: query, verbosity: 'queryPlanner' });
      const plan = JSON.stringify(queryPlanner.winningPlan);
      if (/COLLSCAN|_ttl/.test(plan)) scans.push(query);
    }
    return scans;
  }
  return { db, listScans, close: () => client.close() };
}
