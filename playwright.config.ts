import { defineConfig } from '@playwright/test';
import { launchOptions } from './test/support/chromium.ts';

export default defineConfig({
  workers: 1,
  reporter: 'list',
  forbidOnly: !!process.env.CI,
  expect: { timeout: 20_000 },
  use: { launchOptions, actionTimeout: 30_000, screenshot: 'only-on-failure' },
  projects: [
    { name: 'e2e', testDir: 'test/e2e', timeout: 180_000 },
    { name: 'deploy', testDir: 'test/deploy', timeout: 600_000 },
  ],
});
