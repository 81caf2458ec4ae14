#!/usr/bin/env node
// Plain JavaScript that an older Node can run, far enough to hand over to Node 24.
import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { constants } from 'node:os';
import { fileURLToPath } from 'node:url';

const here = (path) => fileURLToPath(new URL(path, import.meta.url));

function handOver(command, args, shell) {
  const env = { ...process.env, LATCHKEY_HANDED_OVER: '1' };
  const child = spawn(command, shell ? args.map((arg) => `"${arg}"`) : args, {
    stdio: 'inherit',
    env,
    shell,
  });
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => child.kill(signal));
  child.on('exit', (code, signal) => {
    process.exitCode = code ?? 128 + constants.signals[signal];
  });
}

const [major, minor] = process.versions.node.split('.').map(Number);
const args = [here('latchkey.js'), ...process.argv.slice(2)];
const ownNode = here('../node_modules/node/bin/node');
const isCheckout = existsSync(here('../src/cli/main.ts'));

if (isCheckout && !existsSync(here('../node_modules'))) {
  console.error('Nothing is installed here yet. Run `npm install` first.');
  process.exitCode = 1;
} else if (major > 24 || (major === 24 && minor >= 7)) {
  await import(isCheckout ? '../src/cli/main.ts' : '../dist/lib/cli/main.js');
} else if (process.env.LATCHKEY_HANDED_OVER) {
  console.error('npm could not provide Node 24. Install it, then try again.');
  process.exitCode = 1;
} else if (existsSync(ownNode)) {
  handOver(ownNode, args);
} else {
  console.error(
    `Latchkey needs Node 24.7 or later, and this is ${process.version}. Running it on node@24 through npm.`,
  );
  handOver(
    'npm',
    ['exec', '--yes', '--package=node@24', '--', 'node', ...args],
    process.platform === 'win32',
  );
}
