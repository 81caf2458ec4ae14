import { TOTP } from 'otpauth';
import { expect } from 'vitest';

export const PASSWORD = 'lantern orchard velvet';
export const NEW_PASSWORD = 'harbour thimble quartz';

let people = 0;
export const newEmail = () => `person${++people}@example.com`;
export const totpAt = (secret, timestamp) => new TOTP({ secret }).generate({ timestamp });
export const wrong = (code) => String((Number(code) + 1) % 1e6).padStart(6, '0');
export const tokenOf = (message) => message.link.split('#token=')[1];

/** A new user, signed in in `browser`. */
export async function signUp(
  site,
  { email = newEmail(), password = PASSWORD, browser = site.browser() } = {},
) {
  const { challenge } = (await browser.post('/signup', { email, password })).body;
  const reply = await browser.post('/signup/verify', {
    challenge,
    code: site.inbox(email)[0].code,
  });
  expect(reply.is).toBe('200 signed_in');
  return { email, password, browser, id: reply.body.user.id, login: { email, password } };
}

/** Turns on the authenticator app. `nextCode` moves the clock on and gives an unused code. */
export async function addTotp(site, browser) {
  const { secret } = (await browser.post('/mfa/totp')).body;
  const reply = await browser.post('/mfa/totp/confirm', { code: totpAt(secret, site.clock.now()) });
  expect(reply.is).toBe('200');
  const nextCode = () => {
    site.clock.advance(30_000);
    return totpAt(secret, site.clock.now());
  };
  return { secret, nextCode, recoveryCodes: reply.body.recoveryCodes };
}

/** Another browser, signed in with a password. */
export async function logIn(site, login, more) {
  const browser = site.browser(more);
  expect((await browser.post('/login', login)).is).toBe('200 signed_in');
  return browser;
}

/** From a range that is reserved for fiction. */
export const newPhone = () =>
  `+1${[202, 212, 312, 415][Math.floor(++people / 100)]}55501${String(people % 100).padStart(2, '0')}`;

/** Asks for a code at `path`, and returns the answer to it. */
export async function getCode(site, browser, path, body, to = body.email ?? body.phone) {
  const reply = await browser.post(path, body);
  expect(reply.is).toBe('202 code_sent');
  return { challenge: reply.body.challenge, code: site.inbox(to).find(({ code }) => code).code };
}

export async function addContact(site, browser, contact) {
  const reply = await browser.post(
    '/me/contact/verify',
    await getCode(site, browser, '/me/contact', contact),
  );
  expect(reply.is).toBe('200');
  return contact;
}

/** Signs in, or up, by code. */
export async function logInByCode(site, who, browser = site.browser()) {
  const reply = await browser.post(
    '/passwordless/verify',
    await getCode(site, browser, '/passwordless', who),
  );
  return { ...reply, browser };
}

/** A new admin, signed in. */
export async function signUpAdmin(site) {
  const admin = await signUp(site);
  await site.store.users.update({ id: admin.id }, { set: { roles: ['user', 'admin'] } });
  await admin.browser.post('/refresh');
  return admin;
}

/** A client that calls with a new API key of the user in `browser`. */
export async function withApiKey(site, browser, body) {
  const { is, body: made } = await browser.post('/api-keys', { name: 'Script', ...body });
  expect(is).toBe('201');
  return { ...site.browser({ headers: { Authorization: `Bearer ${made.key}` } }), ...made };
}
