import { hash } from 'node:crypto';
import { delay, HttpResponse, http } from 'msw';
import { expect, test } from 'vitest';
import { logIn, newEmail, PASSWORD, signUp } from '../support/people.ts';
import { startSite } from '../support/site.ts';
import { useVendors } from '../support/vendors.ts';

const vendors = useVendors();
const site = await startSite();
const checking = await site.twin({ PWNED_PASSWORDS: '1' });
const offer = (password, at = site) =>
  at.browser().post('/signup', { email: newEmail(), password });
const hashOf = async (id) => (await site.store.users.find({ id })).passwordHash;
const RANGE = 'https://api.pwnedpasswords.com/range/:prefix';

test.each([
  ['11 characters', 'abcxyz12309', '400 weak_password'],
  ['11 emoji', '🗝'.repeat(11), '400 weak_password'],
  ['a common one in another case', 'Password1234', '400 weak_password'],
  ['only spaces', ' '.repeat(12), '400 weak_password'],
  ['257 characters', 'ab'.repeat(129).slice(1), '400 invalid_input'],
  ['12 lower-case letters', 'quietmarblez', '202 code_sent'],
  ['256 emoji', '🗝'.repeat(256), '202 code_sent'],
  ['another script', 'тихий мраморный сад', '202 code_sent'],
])('a new password of %s', async (_, password, expected) => {
  const reply = await offer(password);
  expect(reply.is).toBe(expected);
  expect(Object.keys(reply.body.error?.fields ?? { password })).toEqual(['password']);
});

test("a password cannot be the user's own address", async () => {
  const email = newEmail();
  expect((await site.browser().post('/signup', { email, password: email.toUpperCase() })).is).toBe(
    '400 weak_password',
  );
});

test('PASSWORD_MIN_LENGTH moves the minimum', async () => {
  const lenient = await site.twin({ PASSWORD_MIN_LENGTH: '8' });
  expect((await offer('quietmar', lenient)).is).toBe('202 code_sent');
  expect((await offer('password', lenient)).is).toBe('400 weak_password');
});

test('a wrong password and an unknown account get the same answer', async () => {
  const { email } = await signUp(site);
  const known = await site.browser().post('/login', { email, password: `${PASSWORD} ` });
  const unknown = await site.browser().post('/login', { email: newEmail(), password: PASSWORD });
  expect(known.is).toBe('401 invalid_credentials');
  expect(unknown.text).toBe(known.text);
});

test('composed and decomposed spellings are one password', async () => {
  const { email } = await signUp(site, { password: 'crème brûlée à la mode'.normalize('NFD') });
  await logIn(site, {
    email: email.toUpperCase(),
    password: 'crème brûlée à la mode'.normalize('NFC'),
  });
});

test('a bcrypt hash tells long passwords apart, and is upgraded to Argon2id at login', async () => {
  const old = await site.twin({ PASSWORD_HASH: 'bcrypt' });
  const [short, long] = [await signUp(old), await signUp(old, { password: PASSWORD.repeat(4) })];
  expect(await hashOf(short.id)).toMatch(/^\$2b\$10\$/);
  const almost = { email: long.email, password: `${long.password.slice(0, -1)}!` };
  expect((await old.browser().post('/login', almost)).is).toBe('401 invalid_credentials');
  for (const { id, login } of [short, long]) {
    await logIn(site, login);
    expect(await hashOf(id)).toMatch(/^\$argon2id\$v=19\$m=19456,t=2,p=1\$/);
    await logIn(site, login);
  }
});

test.each([
  [3, '400 weak_password'],
  [0, '202 code_sent'],
])('a password that Pwned Passwords has seen %i times', async (count, expected) => {
  const sha1 = hash('sha1', PASSWORD).toUpperCase();
  const asked = [];
  vendors.use(
    http.get(RANGE, ({ params }) => {
      asked.push(params.prefix);
      return HttpResponse.text(`${'0'.repeat(35)}:9\r\n${sha1.slice(5)}:${count}\r\n`);
    }),
  );
  expect((await offer(PASSWORD, checking)).is).toBe(expected);
  expect(asked).toEqual([sha1.slice(0, 5)]);
});

test.each([
  ['fails', () => new HttpResponse(null, { status: 503 })],
  ['hangs', () => delay('infinite')],
])('sign-up carries on when Pwned Passwords %s', async (_, resolver) => {
  vendors.use(http.get(RANGE, resolver));
  checking.logs.length = 0;
  expect((await offer(PASSWORD, checking)).is).toBe('202 code_sent');
  expect(checking.logs.map(({ event }) => event)).toContain('pwned_passwords.skipped');
});
