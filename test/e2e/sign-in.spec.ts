import { expect } from '@playwright/test';
import {
  beginSignUp,
  dialog,
  fill,
  follow,
  logIn,
  NEW_PASSWORD,
  newEmail,
  PASSWORD,
  press,
  review,
  row,
  sees,
  signOut,
  signUp,
  walkJourney,
} from '../support/pages.ts';
import { startBuiltSite, testOn } from './fixtures.ts';

const test = testOn(startBuiltSite);

test('the whole journey, with mail over SMTP, is accessible on every page', async ({
  page,
  site,
}) => {
  await walkJourney(page, site.mail, review);
});

test('the keyboard alone signs in, and lands where the user was going', async ({ page, site }) => {
  const email = await signUp(page, site.mail);
  await signOut(page);
  await page.goto('/account/security?from=link');
  await expect(page.getByLabel(/^Email/)).toBeFocused();
  await page.keyboard.type(email);
  await page.keyboard.press('Tab');
  await page.keyboard.type(`${PASSWORD}\n`);
  await expect(page).toHaveURL('/account/security?from=link');
  expect(await page.evaluate(() => document.cookie)).toBe('');
});

test('a sign-up link works in another tab, and elsewhere asks for a password', async ({
  page,
  context,
  browser,
  site,
}) => {
  const [first, second] = [newEmail(), newEmail()];
  await page.goto('/signup?next=/account/security');
  await beginSignUp(page, first);
  const tab = await context.newPage();
  await tab.goto((await site.mail.take(first)).link);
  await press(tab, 'Confirm');
  for (const each of [tab, page]) await expect(each).toHaveURL('/account/security');

  await signOut(page);
  await follow(page, 'Create an account');
  await beginSignUp(page, second);
  const phone = await (await browser.newContext()).newPage();
  await phone.goto((await site.mail.take(second)).link);
  await fill(phone, 'Password', NEW_PASSWORD);
  await review(phone, 'signup-link');
  await press(phone, 'Confirm');
  await sees(phone, 'Welcome');
});

test('tabs share a refresh, a sign-out and a sign-in', async ({ page, context, site }) => {
  const email = await signUp(page, site.mail);
  const tab = await context.newPage();
  await tab.goto('/');
  await expect(tab.getByText('Hello from')).toBeVisible();

  // The refresh is held until both tabs have met their 401.
  const refused = [page, tab].map((each) =>
    each.waitForResponse((response) => response.status() === 401),
  );
  let refreshes = 0;
  await context.route('**/refresh', async (route) => {
    refreshes += 1;
    await Promise.all(refused);
    await route.continue();
  });
  await context.clearCookies({ name: 'lk_access' });
  const served = [page, tab].map((each) =>
    each.waitForResponse((r) => r.url().endsWith('/hello') && r.ok()),
  );
  for (const each of [page, tab]) await press(each, 'Call it again');
  await Promise.all(served);
  expect(refreshes).toBe(1);

  await signOut(page);
  await logIn(tab, email);
  await sees(page, 'Welcome');
});

test('being offline does not sign the user out', async ({ page, context, site }) => {
  await signUp(page, site.mail);
  await context.setOffline(true);
  await press(page, 'Call it again');
  await expect(page.getByRole('alert')).toContainText('could not reach the server');
  await context.setOffline(false);
  await page.reload();
  await sees(page, 'Welcome');
});

test('an old session is asked for its password, and the change then goes ahead', async ({
  page,
  site,
}) => {
  await signUp(page, site.mail);
  await site.ageSessions();
  await follow(page, 'Security');
  await press(row(page, 'Authenticator app'), 'Set up');
  await fill(dialog(page), 'Password', 'not the password');
  await press(dialog(page), 'Confirm');
  await expect(page.getByRole('alert')).toHaveText('That is not your password.');
  await review(page, 'reauthenticate');
  await fill(dialog(page), 'Password', PASSWORD);
  await press(dialog(page), 'Confirm');
  await sees(page, 'Set up your authenticator app');
});

test('outside local mode the inbox is not found, and pages have a strict CSP', async ({ page }) => {
  const policy = (await page.goto('/dev/inbox')).headers()['content-security-policy'];
  expect(policy).toContain("default-src 'none'; script-src 'self'");
  expect(policy).not.toContain('unsafe');
  await sees(page, 'Page not found');
  await review(page, 'not-found');
});
