import { describe, expect, test } from 'vitest';
import { addPasskey } from '../support/authenticator.ts';
import {
  addContact,
  addTotp,
  getCode,
  NEW_PASSWORD,
  newPhone,
  PASSWORD,
  signUp,
  tokenOf,
} from '../support/people.ts';
import { startSite } from '../support/site.ts';

const site = await startSite({ PASSKEY_USER_VERIFICATION: 'preferred' });

/** Asks for a message, then answers with its code or its link. */
const byMessage = (start, finish, kind, part) => async (person, browser) => {
  const answer = await getCode(site, browser, start, { [kind]: person[kind] });
  const given = part === 'code' ? answer : { token: tokenOf(site.inbox(person[kind])[0]) };
  return browser.post(finish, { ...given, password: NEW_PASSWORD });
};
const byPassword = (kind) => (person, browser) =>
  browser.post('/login', { [kind]: person[kind], password: PASSWORD });

const WAYS = {
  'email and password': byPassword('email'),
  'phone and password': byPassword('phone'),
  'username and password': byPassword('username'),
  'emailed code': byMessage('/passwordless', '/passwordless/verify', 'email', 'code'),
  'emailed link': byMessage('/passwordless', '/passwordless/verify', 'email', 'link'),
  'texted code': byMessage('/passwordless', '/passwordless/verify', 'phone', 'code'),
  'reset by emailed code': byMessage('/reset', '/reset/confirm', 'email', 'code'),
  'reset by link': byMessage('/reset', '/reset/confirm', 'email', 'link'),
  'reset by texted code': byMessage('/reset', '/reset/confirm', 'phone', 'code'),
  'unverified passkey': ({ passkey }, browser) => passkey.logIn({ verified: false }, browser),
  'verified passkey': ({ passkey }, browser) => passkey.logIn({}, browser),
};

async function withEveryWay() {
  const person = await signUp(site);
  const { phone } = await addContact(site, person.browser, { phone: newPhone() });
  const { username } = (await person.browser.patch('/me', { username: person.email.split('@')[0] }))
    .body.user;
  const passkey = await addPasskey(site, person.browser);
  return { ...person, phone, username, passkey, ...(await addTotp(site, person.browser)) };
}

describe.each(Object.entries(WAYS))('%s', (name, enter) => {
  test('asks a TOTP user for a second factor, unless it is two itself', async () => {
    const [person, browser] = [await withEveryWay(), site.browser()];
    const { is, body } = await enter(person, browser);
    if (name === 'verified passkey') return expect(is).toBe('200 signed_in');
    expect([is, (await browser.get('/me')).status]).toEqual(['200 mfa_required', 401]);
    expect(body.methods.includes('passkey')).toBe(name !== 'unverified passkey');
    await browser.post('/mfa/verify', {
      challenge: body.challenge,
      method: 'totp',
      code: person.nextCode(),
    });
    expect((await browser.get('/verify')).body.claims.amr).toContain('mfa');
  });

  test('refuses a disabled user', async () => {
    const [person, browser] = [await withEveryWay(), site.browser()];
    await site.store.users.update({ id: person.id }, { set: { disabledAt: site.clock.now() } });
    expect((await enter(person, browser)).is).toBe('403 account_disabled');
    expect(browser.cookies.has('lk_access')).toBe(false);
  });
});
