import { expect } from '@playwright/test';
import { consent, newOutsider, PROVIDER_ENV } from '../support/fake-providers.ts';
import {
  dialog,
  fill,
  follow,
  newEmail,
  press,
  readAuthenticator,
  review,
  row,
  sees,
  signOut,
  signUp,
} from '../support/pages.ts';
import { freePort } from '../support/process.ts';
import { FAKE_VENDORS, startBuiltSite, testOn } from './fixtures.ts';
import { startOidc } from './oidc-server.ts';

const test = testOn(async () => {
  const port = await freePort();
  const oidc = await startOidc(`http://localhost:${port}`);
  const site = await startBuiltSite({
    port,
    env: { ...oidc.env, ...PROVIDER_ENV, ...FAKE_VENDORS },
  });
  return { ...site, stop: () => site.stop().then(oidc.close) };
});

async function logInThere(page, login) {
  await page.getByPlaceholder('Enter any login').fill(login);
  await page.getByPlaceholder('and password').fill('any');
  await press(page, 'Sign-in');
}

async function consentThere(page, login) {
  await logInThere(page, login);
  await press(page, 'Continue');
}

test('a user with no address signs up, turns on TOTP, reauthenticates and signs in again', async ({
  page,
  site,
}) => {
  await page.goto('/account/security');
  await sees(page, 'Sign in');
  await review(page, 'login-social');
  await press(page, 'Continue with Example ID');
  await consentThere(page, 'no-address');
  await expect(row(page, 'Example ID')).toContainText('Linked');

  await site.ageSessions();
  await press(page, 'Set up');
  await press(page, 'Confirm with Example ID');
  await logInThere(page, 'no-address');
  await press(page, 'Set up');
  const codeAt = await readAuthenticator(page);
  await fill(page, 'Code', codeAt());
  await press(dialog(page), 'Turn on');
  await press(page, 'I have saved them');
  await signOut(page);

  await press(page, 'Continue with Example ID');
  await fill(page, 'Code', codeAt(1));
  await press(page, 'Verify');
  await sees(page, 'Welcome');
});

test('cancelling offers another try, and an unproved address gets our own code', async ({
  page,
  site,
}) => {
  const email = `unproved.${newEmail()}`;
  await page.goto('/login');
  await press(page, 'Continue with Example ID');
  await page.getByRole('link', { name: /Cancel/ }).click();
  await sees(page, 'Sign-in cancelled');
  await review(page, 'social-failed');
  await press(page, 'Try again');
  await consentThere(page, email);
  await fill(page, 'Code', (await site.mail.take(email)).code);
  await press(page, 'Confirm');
  await expect(row(page, email)).toBeVisible();
});

test('sign-ins begun in two tabs both finish', async ({ page, context }) => {
  const [tab, email] = [await context.newPage(), newEmail()];
  for (const [each, next] of [
    [page, 'profile'],
    [tab, 'devices'],
  ]) {
    await each.goto(`/account/${next}`);
    await press(each, 'Continue with Example ID');
    await each.getByPlaceholder('Enter any login').waitFor();
  }
  await consentThere(page, email);
  await sees(page, 'Profile');
  await logInThere(tab, email);
  const consentAgain = tab.getByRole('button', { name: 'Continue', exact: true });
  await consentAgain.or(tab.getByRole('heading', { name: 'Devices' })).waitFor();
  if (await consentAgain.isVisible()) await consentAgain.click();
  await sees(tab, 'Devices');
});

test("Apple's cross-site POST links an account, which can then be unlinked", async ({
  page,
  site,
}) => {
  await signUp(page, site.mail);
  await page.route('https://appleid.apple.com/**', (route) => {
    const url = new URL(route.request().url());
    const inputs = [...consent('apple', url, newOutsider(newEmail()))].map(
      ([name, value]) => `<input name="${name}" value='${value}'>`,
    );
    const body = `<form method="post" action="${url.searchParams.get('redirect_uri')}">${inputs.join('')}<button>Continue</button></form>`;
    return route.fulfill({ contentType: 'text/html', body });
  });
  await follow(page, 'Security');
  await press(row(page, 'Apple'), 'Link');
  await press(page, 'Continue');
  await expect(row(page, 'Apple')).toContainText('Linked');
  await review(page, 'linked');
  await press(page, 'Unlink');
  await press(dialog(page), 'Unlink');
  await expect(row(page, 'Apple')).not.toContainText('Linked');
});
