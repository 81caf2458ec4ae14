import { expect, test } from 'vitest';
import {
  addContact,
  getCode,
  logIn,
  logInByCode,
  NEW_PASSWORD,
  newEmail,
  newPhone,
  PASSWORD,
  signUp,
  tokenOf,
} from '../support/people.ts';
import { startSite } from '../support/site.ts';

const site = await startSite({
  PHONE_DEFAULT_COUNTRY: 'us',
  REDIRECT_ORIGINS: 'https://app.example.com/',
});

test('one message signs a newcomer up by its link, and the next signs them in by its code', async () => {
  const email = newEmail();
  const answer = await getCode(site, site.browser(), '/passwordless', { email });
  const first = await site
    .browser()
    .post('/passwordless/verify', { token: tokenOf(site.inbox(email)[0]) });
  expect(first.body.user.email).toBe(email);
  expect((await site.browser().post('/passwordless/verify', answer)).is).toBe(
    '401 challenge_expired',
  );
  expect((await logInByCode(site, { email })).body.user.id).toBe(first.body.user.id);
});

test.each([
  ['/inside?a=b', '/inside?a=b'],
  [`${site.url}/inside`, '/inside'],
  ['https://app.example.com/x', 'https://app.example.com/x'],
])('the redirect %s is kept', async (redirect, expected) => {
  expect((await logInByCode(site, { email: newEmail(), redirect })).body.redirect).toBe(expected);
});

test.each([
  '//example.org',
  '/\\example.org',
  'https://app.example.com.example.org',
  'javascript:alert(1)',
])('the redirect %s is refused', async (redirect) => {
  expect((await site.browser().post('/passwordless', { email: newEmail(), redirect })).is).toBe(
    '400 invalid_input',
  );
});

test('PASSWORDLESS=0 removes it from the routes and the config', async () => {
  const browser = (await site.twin({ PASSWORDLESS: '0' })).browser();
  expect((await browser.post('/passwordless', { email: newEmail() })).is).toBe('404 not_found');
  expect((await browser.get('/config')).body.methods).not.toContain('passwordless');
});

test('a phone number signs up, logs in and resets, however it is typed', async () => {
  const phone = '+16175550123';
  const browser = site.browser();
  const answer = await getCode(
    site,
    browser,
    '/signup',
    { phone: '(617) 555-0123', password: PASSWORD },
    phone,
  );
  expect(site.inbox(phone)[0]).toMatchObject({ channel: 'sms', link: null });
  expect((await browser.post('/signup/verify', answer)).body.user).toMatchObject({
    phone,
    email: null,
  });
  for (const typed of [
    '1 617 555 0123',
    '617.555.0123',
    '001 617–555–0123',
    '(+1) 617 555 0123',
    'tel:+1-617-555-0123',
    '\u202a+１ 617 555 0123\u202c',
  ]) {
    expect((await browser.post('/login', { phone: typed, password: PASSWORD })).is, typed).toBe(
      '200 signed_in',
    );
  }
  const reset = await getCode(site, browser, '/reset', { phone });
  await browser.post('/reset/confirm', { ...reset, password: NEW_PASSWORD });
  await logIn(site, { phone, password: NEW_PASSWORD });
});

test('a national prefix is dropped', async () => {
  const british = await site.twin({ PHONE_DEFAULT_COUNTRY: 'GB' });
  for (const phone of ['020 7946 0123', '+44 (0)20 7946 0123'])
    await british.browser().post('/passwordless', { phone });
  expect(site.inbox('+442079460123')).toHaveLength(2);
});

test('a code can follow by another channel or to another proved inbox, and the answer hides which exist', async () => {
  const { browser, email } = await signUp(site);
  const { phone } = await addContact(site, browser, { phone: newPhone() });
  const { challenge, code } = await getCode(site, site.browser(), '/passwordless', { phone });
  const stranger = (await site.browser().post('/reset', { phone: newPhone() })).body.challenge;
  for (const [channel, to] of [
    ['voice', phone],
    ['email', email],
  ]) {
    site.clock.advance(30_000);
    for (const one of [challenge, stranger]) {
      expect((await site.browser().post('/resend', { challenge: one, channel })).body).toEqual({
        status: 'code_sent',
        challenge: one,
        channel,
      });
    }
    expect(site.inbox(to)[0]).toMatchObject({ channel, code });
  }
});

test('the code for a new contact goes nowhere else', async () => {
  const { browser } = await signUp(site);
  const { challenge } = await getCode(site, browser, '/me/contact', { phone: newPhone() });
  site.clock.advance(30_000);
  expect((await browser.post('/resend', { challenge, channel: 'email' })).is).toBe(
    '400 channel_unavailable',
  );
});

test('texts are limited by country, by number and by day', async () => {
  const own = await startSite({
    SMS_COUNTRIES: 'US',
    SMS_PER_NUMBER_PER_DAY: '2',
    SMS_PER_DAY: '3',
  });
  const text = async (phone, path = '/passwordless') =>
    (await own.browser().post(path, { phone })).is;
  // Canada shares +1 with the United States.
  for (const abroad of ['+442079460123', '+14165550123'])
    expect(await text(abroad)).toBe('400 channel_unavailable');
  const phone = newPhone();
  expect([await text(phone), await text(phone), await text(phone, '/reset')]).toEqual([
    '202 code_sent',
    '202 code_sent',
    '429 rate_limited',
  ]);
  expect([await text(newPhone()), await text(newPhone())]).toEqual([
    '202 code_sent',
    '429 rate_limited',
  ]);
  expect(own.inbox()).toHaveLength(3);
  own.clock.advance(86_400_000);
  expect(await text(phone)).toBe('202 code_sent');
});
