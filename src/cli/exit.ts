import { EXIT_GRACE_MS } from '../contract/limits.ts';

/**
 * Lets the process end by itself, and ends it after a pause if something is still open. Straight
 * after other work, `process.exit` can wait for ever on V8's compiler threads (nodejs/node#54918).
 */
export function exitSoon(code: number): void {
  process.exitCode = code;
  // biome-ignore lint/nursery/noProcessExit: after the pause those threads are idle
  setTimeout(() => process.exit(), EXIT_GRACE_MS).unref();
}
