import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';

export async function freePort() {
  const server = createServer();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** Starts a server in a process group of its own, and waits until `url` answers 200. */
export async function startProcess(command, args, { url, env, cwd, inherit = process.env }) {
  const child = spawn(command, args, {
    cwd,
    env: { ...inherit, ...env },
    detached: true,
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) {
    stream.on('data', (data) => {
      output += data;
    });
  }
  const closed = once(child, 'close');
  async function stop() {
    if (child.exitCode === null && !child.signalCode) process.kill(-child.pid, 'SIGTERM');
    await closed;
  }

  for (let tries = 0; tries < 1200 && child.exitCode === null; tries++) {
    const response = await fetch(url).catch(() => undefined);
    await response?.arrayBuffer();
    if (response?.ok) return { stop, output: () => output };
    await sleep(250);
  }
  await stop();
  throw new Error(`${command} ${args.join(' ')} did not come up:\n${output}`);
}
