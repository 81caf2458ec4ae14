import { expect, inject, test } from 'vitest';
import { startMongod } from '../support/mongod.ts';
import { signUp } from '../support/people.ts';
import { watchQueries } from '../support/query-plans.ts';
import { createDatabase, startSite } from '../support/site.ts';

test('a database that is down gives 503, and service returns when it does', async ({
  onTestFinished,
}) => {
  const mongod = await startMongod();
  onTestFinished(() => mongod.stop());
  const MONGODB_URI = `${mongod.getUri('outage')}?serverSelectionTimeoutMS=1500`;
  const warm = await startSite({ ...(await createDatabase(null)), MONGODB_URI });
  const { browser, login } = await signUp(warm);
  const cold = await warm.twin();
  const ask = async () => {
    const replies = await Promise.all([
      warm.browser().post('/login', login),
      cold.browser().post('/login', login),
      browser.post('/refresh'),
      browser.get('/health'),
    ]);
    return replies.map(({ status }) => status);
  };

  await mongod.stop({ doCleanup: false });
  expect(await ask()).toEqual([503, 503, 503, 503]);
  await mongod.start(true);
  await expect.poll(ask, { timeout: 30_000 }).toEqual([200, 200, 200, 200]);
  await Promise.all([warm.stop(), cold.stop()]);
});

test('the check that runs after every suite does notice a scan', async () => {
  const { db, listScans, close } = await watchQueries(`${inject('mongoUri')}scan`);
  await db.collection('users').insertOne({ name: 'x' });
  await db.collection('users').findOne({ name: 'x' });
  expect(await listScans()).toEqual([{ find: 'users', filter: { name: 'x' }, sort: {} }]);
  await close();
});
