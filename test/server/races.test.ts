import { expect, test } from 'vitest';
import { countResults, times } from '../support/browser.ts';
import {
  addTotp,
  NEW_PASSWORD,
  newEmail,
  PASSWORD,
  signUp,
  tokenOf,
  wrong,
} from '../support/people.ts';
import { startSite } from '../support/site.ts';

const one = await startSite();
const two = await one.twin();
const either = (i) => (i % 2 ? one : two);
const race = (count, path, body) =>
  times(count, (i) =>
    either(i)
      .browser()
      .post(path, typeof body === 'function' ? body(i) : body),
  );
const successes = (replies) => countResults(replies)['200 signed_in'];

async function begin(path, body) {
  const { challenge } = (await one.browser().post(path, body)).body;
  const [message] = one.inbox(body.email);
  return { code: { challenge, code: message.code }, link: { token: tokenOf(message) } };
}

test('20 parallel sign-ups for one address make one user', async () => {
  const email = newEmail();
  const started = await race(20, '/signup', { email, password: PASSWORD });
  expect(countResults(started)).toEqual({ '202 code_sent': 6, '429 rate_limited': 14 });
  const tokens = one.inbox(email).map(tokenOf);
  const finished = await race(20, '/signup/verify', (i) => ({
    token: tokens[i % 6],
    password: PASSWORD,
  }));
  expect(successes(finished)).toBe(1);
  expect(await one.store.users.count({ email })).toBe(1);
});

test.each(['code', 'link'])('a sign-up %s used 20 times at once succeeds once', async (kind) => {
  const answers = await begin('/signup', { email: newEmail(), password: PASSWORD });
  expect(
    successes(await race(20, '/signup/verify', { ...answers[kind], password: PASSWORD })),
  ).toBe(1);
});

test.each(['code', 'link'])('a reset %s used 20 times at once succeeds once', async (kind) => {
  const answers = await begin('/reset', { email: (await signUp(one)).email });
  expect(
    successes(await race(20, '/reset/confirm', { ...answers[kind], password: NEW_PASSWORD })),
  ).toBe(1);
});

test.each(['totp', 'recovery'])(
  'a %s code used in 20 sign-ins at once succeeds once',
  async (method) => {
    const { browser, login } = await signUp(one);
    const { nextCode, recoveryCodes } = await addTotp(one, browser);
    const challenges = [];
    while (challenges.length < 20)
      challenges.push((await one.browser().post('/login', login)).body.challenge);
    const code = method === 'totp' ? nextCode() : recoveryCodes[0];
    expect(
      successes(await race(20, '/mfa/verify', (i) => ({ challenge: challenges[i], method, code }))),
    ).toBe(1);
  },
);

test('100 parallel guesses at a code get five tries', async () => {
  const { code } = await begin('/signup', { email: newEmail(), password: PASSWORD });
  const replies = await race(100, '/signup/verify', { ...code, code: wrong(code.code) });
  expect(countResults(replies)).toEqual({ '401 invalid_code': 5, '429 too_many_attempts': 95 });
});

test('100 parallel guesses at a password get ten tries', async () => {
  const { email } = await signUp(one);
  const replies = await race(100, '/login', (i) => ({ email, password: `guess ${i}` }));
  expect(countResults(replies)).toEqual({ '401 invalid_credentials': 10, '429 rate_limited': 90 });
});

test('10 parallel refreshes keep the session, whichever reply lands last', async () => {
  const { browser } = await signUp(one);
  const tabs = Array.from({ length: 10 }, (_, i) => browser.copy(either(i).url));
  expect(successes(await Promise.all(tabs.map((tab) => tab.post('/refresh'))))).toBe(10);
  expect(new Set(tabs.map((tab) => tab.cookies.get('lk_refresh'))).size).toBe(1);
  one.clock.advance(3_600_000);
  expect((await tabs[3].post('/refresh')).is).toBe('200 signed_in');
});

test('20 parallel resends send one message', async () => {
  const email = newEmail();
  const { code } = await begin('/signup', { email, password: PASSWORD });
  one.clock.advance(30_000);
  await race(20, '/resend', { challenge: code.challenge });
  expect(one.inbox(email)).toHaveLength(2);
});
