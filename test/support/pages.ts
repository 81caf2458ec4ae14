/** What a person does on the pages. `mail` is where their messages arrive. */
import AxeBuilder from '@axe-core/playwright';
import { expect } from '@playwright/test';
import { TOTP } from 'otpauth';

export const PASSWORD = 'lantern orchard velvet';
export const NEW_PASSWORD = 'harbour thimble quartz';

let people = 0;
export const newEmail = () => `person${++people}@example.com`;
export const press = (scope, name) => scope.getByRole('button', { name, exact: true }).click();
export const follow = (scope, name) => scope.getByRole('link', { name, exact: true }).click();
export const fill = (scope, label, text) => scope.getByLabel(label, { exact: true }).fill(text);
export const sees = (page, name) =>
  expect(page.getByRole('heading', { name, exact: true })).toBeVisible();
export const section = (page, name) => page.getByRole('region', { name, exact: true });
export const row = (page, hasText) => page.locator('.row').filter({ hasText });
export const dialog = (page) => page.getByRole('dialog').last();

/**
 * Checks the page with axe and for sideways scrolling, on a phone and a desktop, light and dark.
 * With SCREENSHOTS set to a folder, it saves a picture of each.
 */
export async function review(page, name) {
  for (const [width, height] of [
    [360, 740],
    [1280, 800],
  ]) {
    await page.setViewportSize({ width, height });
    for (const colorScheme of ['dark', 'light']) {
      await page.emulateMedia({ colorScheme });
      const { violations } = await new AxeBuilder({ page }).setLegacyMode().analyze();
      expect(
        violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`),
        name,
      ).toEqual([]);
      const path = `${process.env.SCREENSHOTS}/${name}-${width}-${colorScheme}.png`;
      if (process.env.SCREENSHOTS) await page.screenshot({ path, fullPage: true });
    }
    expect(
      await page.evaluate(() => document.documentElement.scrollWidth),
      name,
    ).toBeLessThanOrEqual(width);
  }
}

export async function beginSignUp(page, who) {
  await sees(page, 'Create your account');
  await page.getByLabel(/^Email/).fill(who);
  await fill(page, 'Password', PASSWORD);
  await press(page, 'Create account');
  await expect(page.getByLabel('Code')).toBeVisible();
}

export async function signUp(page, mail, email = newEmail()) {
  await page.goto('/signup');
  await beginSignUp(page, email);
  await fill(page, 'Code', (await mail.take(email, /Confirm/)).code);
  await press(page, 'Confirm');
  await sees(page, 'Welcome');
  return email;
}

export async function logIn(page, who, password = PASSWORD) {
  await sees(page, 'Sign in');
  await page.getByLabel(/^Email/).fill(who);
  await fill(page, 'Password', password);
  await press(page, 'Sign in');
}

export async function signOut(page) {
  await press(page, 'Sign out');
  await expect(page).toHaveURL(/\/login$/);
}

/** Reads the key off the page, as a person without a camera would. */
export async function readAuthenticator(page) {
  const totp = new TOTP({ secret: (await page.locator('code').textContent()).replaceAll(' ', '') });
  return (stepsAhead = 0) => totp.generate({ timestamp: Date.now() + stepsAhead * 30_000 });
}

/** Sign up, turn on TOTP, sign out, reset the password and sign in again. */
export async function walkJourney(page, mail, look = async () => {}) {
  const email = newEmail();
  await page.goto('/');
  await sees(page, 'Sign in');
  await look(page, 'login');
  await follow(page, 'Create an account');
  await sees(page, 'Create your account');
  await look(page, 'signup');
  await beginSignUp(page, email);
  await page.reload();
  await fill(page, 'Code', (await mail.take(email, /Confirm/)).code);
  await look(page, 'code');
  await press(page, 'Confirm');
  await expect(page.getByText('Hello from a protected function.')).toBeVisible();
  await look(page, 'home');

  await follow(page, 'Security');
  await press(row(page, 'Authenticator app'), 'Set up');
  const codeAt = await readAuthenticator(page);
  await page.reload();
  await expect(page.getByRole('img', { name: /QR code/ })).toBeVisible();
  await look(page, 'totp');
  await fill(page, 'Code', codeAt());
  await press(dialog(page), 'Turn on');
  await expect(dialog(page).getByRole('listitem')).toHaveCount(10);
  const [recoveryCode] = await dialog(page).getByRole('listitem').allTextContents();
  await look(page, 'recovery-codes');
  await press(page, 'I have saved them');
  await expect(page.getByText('10 left')).toBeVisible();
  await look(page, 'security');
  await signOut(page);

  await follow(page, 'Forgot password?');
  await sees(page, 'Reset your password');
  await page.getByLabel(/^Email/).fill(email);
  await look(page, 'forgot');
  await press(page, 'Send code');
  await sees(page, 'Check your email');
  await look(page, 'reset-code');
  await page.goto((await mail.take(email, /Reset/)).link);
  await fill(page, 'New password', NEW_PASSWORD);
  await look(page, 'reset-link');
  await press(page, 'Set new password');
  await sees(page, 'One more step');
  await page.reload();
  await fill(page, 'Code', codeAt(1));
  await look(page, 'second-step');
  await press(page, 'Verify');
  await sees(page, 'Welcome');
  await mail.take(email, /password was changed/);
  await signOut(page);

  await logIn(page, email, NEW_PASSWORD);
  await press(page, 'Use a recovery code');
  await fill(page, 'Recovery code', recoveryCode);
  await press(page, 'Verify');
  await sees(page, 'Welcome');
  await signOut(page);
}

/** Local mode's inbox, with the `take` of the SMTP server. */
export function localMail(url) {
  const taken = new Set();
  return {
    async take(to, subject = /./) {
      let found;
      await expect(async () => {
        const { messages } = await (
          await fetch(`${url}/api/auth/dev/inbox?to=${encodeURIComponent(to)}`)
        ).json();
        found = messages.find((message) => subject.test(message.subject) && !taken.has(message.id));
        expect(found).toBeDefined();
      }).toPass({ timeout: 20_000 });
      taken.add(found.id);
      return found;
    },
  };
}

/** Gives the page Chromium's virtual authenticator. */
export async function addAuthenticator(page) {
  const devtools = await page.context().newCDPSession(page);
  await devtools.send('WebAuthn.enable');
  const options = {
    protocol: 'ctap2',
    transport: 'internal',
    hasResidentKey: true,
    hasUserVerification: true,
    isUserVerified: true,
  };
  await devtools.send('WebAuthn.addVirtualAuthenticator', { options });
}
