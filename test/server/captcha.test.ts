import { HttpResponse, http } from 'msw';
import { describe, expect, test } from 'vitest';
import { pageHeaders } from '../../src/server/http/headers.ts';
import { newEmail, PASSWORD, signUp } from '../support/people.ts';
import { startSite } from '../support/site.ts';
import { useVendors } from '../support/vendors.ts';

const vendors = useVendors();
const open = await startSite();

describe.each([
  ['hcaptcha', 'https://api.hcaptcha.com/siteverify', 'https://*.hcaptcha.com'],
  [
    'turnstile',
    'https://challenges.cloudflare.com/turnstile/v0/siteverify',
    'https://challenges.cloudflare.com',
  ],
])('%s', async (CAPTCHA_PROVIDER, url, source) => {
  const site = await open.twin({
    CAPTCHA_PROVIDER,
    CAPTCHA_SITE_KEY: 'public',
    CAPTCHA_SECRET: 'private',
  });

  test('guards login and everything that sends a message', async () => {
    const browser = (await signUp(open)).browser.copy(site.url);
    const body = { email: newEmail(), password: PASSWORD, challenge: 'x', method: 'email' };
    for (const path of [
      '/signup',
      '/login',
      '/reset',
      '/passwordless',
      '/resend',
      '/mfa/send',
      '/me/contact',
    ]) {
      expect((await browser.post(path, body)).is, path).toBe('400 captcha_required');
    }
    expect((await browser.post('/reauthenticate', { channel: 'email' })).is).toBe(
      '400 captcha_required',
    );
  });

  test('lets a good token through, and fails closed', async () => {
    const send = async (captcha) =>
      (await site.browser().post('/reset', { email: newEmail(), captcha })).is;
    vendors.use(
      http.post(url, async ({ request }) => {
        const form = await request.formData();
        if (form.get('response') === 'outage') return new HttpResponse(null, { status: 502 });
        return HttpResponse.json({
          success: form.get('secret') === 'private' && form.get('response') === 'good',
        });
      }),
    );
    expect([await send('good'), await send('bad'), await send('outage')]).toEqual([
      '202 code_sent',
      '400 captcha_required',
      '503 unavailable',
    ]);
  });

  test('is in the config and the CSP', async () => {
    expect((await site.browser().get('/config')).body.captcha).toEqual({
      provider: CAPTCHA_PROVIDER,
      siteKey: 'public',
    });
    const directives = pageHeaders(CAPTCHA_PROVIDER)['Content-Security-Policy'].split('; ');
    expect(
      directives.filter((one) => one.includes(source)).map((one) => one.split(' ')[0]),
    ).toEqual(['script-src', 'style-src', 'connect-src', 'frame-src']);
  });
});
