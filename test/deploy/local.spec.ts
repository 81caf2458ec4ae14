import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@playwright/test';
import {
  beginSignUp,
  follow,
  localMail,
  logIn,
  newEmail,
  press,
  review,
  sees,
  signUp,
  walkJourney,
} from '../support/pages.ts';
import { freePort, startProcess } from '../support/process.ts';
import { freshCopy, NETLIFY, SHELL } from './fresh-copy.ts';

const PORT = await freePort();
const url = `http://localhost:${PORT}`;
test.use({ baseURL: url });

let server;
test.afterEach(() => server?.stop());
async function start(cwd, command, ...args) {
  const env = command === 'npm' ? { PORT } : {};
  server = await startProcess(command, args, {
    cwd,
    url: `${url}/api/auth/health`,
    env,
    inherit: SHELL,
  });
}

/** Makes the edits of "Your own function" and "Your own page" in the manual. */
function followManual(folder) {
  const manual = readFileSync('docs/protecting.md', 'utf8');
  const blocks = [...manual.matchAll(/```tsx?\n\/\/ (src\/\S+)\n(.*?)```/gs)];
  expect(blocks).toHaveLength(2);
  for (const [, file, code] of blocks) writeFileSync(join(folder, file), code);
  for (const [, file, diff] of manual.matchAll(/```diff\n--- (\S+)\n(.*?)\n```/gs)) {
    let text = readFileSync(join(folder, file), 'utf8');
    for (const [, anchor, added] of diff.matchAll(/^ (.*)\n\+(.*)/gm))
      text = text.replace(anchor, `${anchor}\n${added}`);
    writeFileSync(join(folder, file), text);
  }
}

test('npm start alone runs a fresh clone, with the inbox, and reloads edited server code', async ({
  page,
  context,
}) => {
  const folder = freshCopy();
  await start(folder, 'npm', 'start');
  expect(server.output()).not.toContain('is deprecated');
  await walkJourney(page, localMail(url));

  const second = spawnSync('npm', ['start'], {
    cwd: folder,
    env: { ...SHELL, PORT },
    timeout: 60_000,
  });
  expect([second.status, String(second.stderr)]).toEqual([
    1,
    expect.stringContaining(`PORT ${PORT} is in use`),
  ]);

  await follow(page, 'Create an account');
  await beginSignUp(page, newEmail());
  const [inbox] = await Promise.all([context.waitForEvent('page'), follow(page, 'inbox')]);
  await expect(inbox.getByRole('article').first()).toContainText('Confirm your sign-up');
  await review(inbox, 'inbox');
  await follow(inbox.getByRole('article').first(), 'Open link');
  await press(inbox, 'Confirm');
  await sees(page, 'Welcome');

  followManual(folder);
  await expect.poll(async () => (await page.request.get('/api/notes')).status()).toBe(200);
  await page.goto('/notes');
  await expect(page.getByText('Only you can read this')).toBeVisible();
  expect(await (await page.request.get('/.data/secret')).text()).not.toContain(
    readFileSync(join(folder, '.data/secret'), 'utf8'),
  );
});

test('npm run dev:mongo keeps its data between runs', async ({ page, context }) => {
  const folder = freshCopy();
  await start(folder, 'npm', 'run', 'dev:mongo');
  expect(server.output()).toContain('on MongoDB');
  const email = await signUp(page, localMail(url));
  await page.goto('about:blank');
  await server.stop();

  await start(folder, 'npm', 'run', 'dev:mongo');
  await context.clearCookies();
  await page.goto('/');
  await logIn(page, email);
  await sees(page, 'Welcome');
});

test('netlify dev runs a fresh clone with no settings', async ({ page }) => {
  const flags = ['--offline', '--internal-disable-edge-functions', '--port', String(PORT)];
  await start(freshCopy(), process.execPath, NETLIFY, 'dev', ...flags);
  await walkJourney(page, localMail(url));
});
