import { createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { MongoClient } from 'mongodb';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import { createVerifier } from '../../src/verify/index.ts';
import { countResults, createBrowser, times } from '../support/browser.ts';
import { latchkey } from '../support/cli.ts';
import { startReplicaSet } from '../support/mongod.ts';
import { newEmail, PASSWORD } from '../support/people.ts';
import { freePort, startProcess } from '../support/process.ts';
import { createDatabase, SECRET } from '../support/site.ts';
import { startSmtp } from '../support/smtp.ts';

const replicaSet = await startReplicaSet();
const client = new MongoClient(replicaSet.getUri('latchkey'));
const smtp = await startSmtp();
const ports = [await freePort(), await freePort()];
const issuer = `http://127.0.0.1:${ports[0]}`;
const env = {
  ...(await createDatabase(null)),
  ...smtp.env,
  MONGODB_URI: replicaSet.getUri('latchkey'),
  AUTH_SECRET: SECRET,
  APP_URL: issuer,
  TRUST_PROXY: '1',
  PWNED_PASSWORDS: '0',
};

async function startLatchkey(PORT, more) {
  const url = `http://127.0.0.1:${PORT}`;
  const options = { url: `${url}/api/auth/health`, env: { ...env, PORT, ...more } };
  return { url, ...(await startProcess(process.execPath, ['test/faults/api-server.ts'], options)) };
}
const [one, two] = await Promise.all(ports.map((port) => startLatchkey(port)));
const either = (i) => (i % 2 ? one : two).url;
afterAll(async () => {
  await Promise.all([one.stop(), two.stop(), smtp.close(), client.close()]);
  await replicaSet.stop();
});

/** Tries a whole sign-up. `user` is there only if it was acknowledged. */
async function trySignUp(url) {
  const [browser, email] = [createBrowser(url), newEmail()];
  const begun = await browser.post('/signup', { email, password: PASSWORD });
  if (begun.status !== 202) return { reply: begun };
  const answer = { challenge: begun.body.challenge, code: (await smtp.take(email)).code };
  const reply = await browser.post('/signup/verify', answer);
  return {
    reply,
    user: reply.status === 200 && { browser, answer, login: { email, password: PASSWORD } },
  };
}

/** Repeats each step until `stop` is called, and for 90 seconds at most. */
function keepBusy(...steps) {
  let until = Date.now() + 90_000;
  const replies = [];
  const loops = steps.map(async (step) => {
    for (let i = 0; Date.now() < until; i++) {
      replies.push(await step(i));
      await sleep(40);
    }
  });
  async function stop() {
    until = 0;
    await Promise.all(loops);
    return countResults(replies);
  }
  return { stop };
}

test('a logout on one process is refused by the other, and by an outside verifier, 10 seconds later', async () => {
  const { browser } = (await trySignUp(one.url)).user;
  const [copy, verifier] = [browser.copy(two.url), createVerifier({ issuer })];
  const outside = () =>
    verifier.verify(copy.cookies.get('lk_access')).then(
      () => 200,
      ({ status }) => status,
    );
  expect([(await copy.get('/api/hello')).status, await outside()]).toEqual([200, 200]);
  await browser.post('/logout');
  await sleep(10_000);
  expect([(await copy.get('/api/hello')).status, await outside()]).toEqual([401, 401]);
});

test('key rotation under load refuses no good token', async () => {
  const [admin, ...users] = (await times(3, (i) => trySignUp(either(i)))).map(({ user }) => user);
  await latchkey(env, ['users', 'grant', admin.login.email, 'admin']);
  await admin.browser.post('/refresh');
  const verifier = createVerifier({ issuer });
  const signers = new Set();
  const load = keepBusy(
    ...users.map(({ browser }) => async (i) => {
      await browser.post('/refresh');
      const token = browser.cookies.get('lk_access');
      signers.add(token.split('.')[0]);
      await verifier.verify(token);
      return browser.copy(either(i)).get('/api/hello');
    }),
  );
  for (let rotations = 1; rotations <= 3; rotations++) {
    expect((await admin.browser.post('/admin/keys/rotate')).is).toBe('200');
    await expect.poll(() => signers.size, { timeout: 30_000 }).toBeGreaterThan(rotations);
  }
  expect(Object.keys(await load.stop())).toEqual(['200']);
});

test('with mail hanging and then down, a burst of 500 logins gets clear answers in bounded memory', async () => {
  const held = [];
  const mute = createServer((socket) => held.push(socket.on('error', () => {}))).listen(
    await freePort(),
    '127.0.0.1',
  );
  await new Promise((listening) => mute.once('listening', listening));
  const third = await startLatchkey(await freePort(), {
    // V8 otherwise sizes its heap by the machine's memory, and lets garbage fill it.
    NODE_OPTIONS: '--max-old-space-size=128 --max-semi-space-size=16',
    SMTP_URL: `smtp://127.0.0.1:${mute.address().port}?connectionTimeout=120000&greetingTimeout=120000&socketTimeout=120000`,
  });
  onTestFinished(third.stop);
  const { login } = (await trySignUp(one.url)).user;
  const user = await client.db().collection('users').findOne({ email: login.email });
  const emails = Array.from({ length: 500 }, newEmail);
  await client
    .db()
    .collection('users')
    .insertMany(emails.map((email) => ({ ...user, _id: `default:${email}`, email })));

  const burst = await times(500, (i) =>
    createBrowser(third.url).post('/login', { email: emails[i], password: PASSWORD }),
  );
  const counts = countResults(burst);
  expect(counts['200 signed_in']).toBeGreaterThanOrEqual(200);
  expect(counts['200 signed_in'] + (counts['503 unavailable'] ?? 0)).toBe(500);
  expect(
    burst.filter(({ status, headers }) => status === 503 && !headers.has('Retry-After')),
  ).toEqual([]);

  // Every login above queued a new-device notice. A few more messages fill the line.
  const reset = async (i) =>
    (await createBrowser(third.url).post('/reset', { email: emails[i] })).is;
  for (let i = 0; i < 30; i++) await reset(i);
  expect([await reset(30), held.length]).toEqual(['503 unavailable', 20]);
  expect(Number((await createBrowser(third.url).get('/api/peak-megabytes')).text)).toBeLessThan(
    400,
  );

  mute.close();
  for (const socket of held) socket.destroy();
  await expect.poll(() => reset(31), { timeout: 30_000 }).toBe('202 code_sent');
  expect(third.output()).toContain('"event":"message.failed"');
});

test('killing the primary loses no account, revives no code and signs nobody out', async () => {
  const users = (await times(4, (i) => trySignUp(either(i)))).map(({ user }) => user);
  const signUp = async (i) => {
    const { reply, user } = await trySignUp(either(i));
    if (user) users.push(user);
    return reply;
  };
  const load = keepBusy(
    signUp,
    (i) => createBrowser(either(i)).post('/login', users[i % users.length].login),
    ...users.map(({ browser }) => async () => {
      const reply = await browser.post('/refresh');
      return reply.status === 200 ? browser.get('/me') : reply;
    }),
  );
  const signUps = (count) =>
    expect.poll(() => users.length, { timeout: 60_000 }).toBeGreaterThan(count);
  await signUps(10);

  const { primary } = await client.db().command({ hello: 1 });
  const { instance } = replicaSet.servers.find(({ instanceInfo }) =>
    primary.endsWith(`:${instanceInfo.port}`),
  ).instanceInfo;
  instance.mongodProcess.kill('SIGKILL');
  await signUps(users.length + 6);
  expect(Object.keys(await load.stop()).filter((is) => !/^(200|503 unavailable)/.test(is))).toEqual(
    [],
  );
  expect((await client.db().command({ hello: 1 })).primary).not.toBe(primary);

  for (const [i, { browser, answer, login }] of users.entries()) {
    expect((await createBrowser(either(i)).post('/login', login)).is).toBe('200 signed_in');
    expect((await createBrowser(either(i)).post('/signup/verify', answer)).is).toBe(
      '401 challenge_expired',
    );
    expect((await browser.post('/refresh')).is).toBe('200 signed_in');
  }
});
