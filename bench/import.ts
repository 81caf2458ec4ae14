/** `latchkey import` of 100,000 users into MongoDB. */
import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { HASHES } from '../test/support/foreign-hashes.ts';
import { emailOf } from './fixture.ts';

const USERS = 100_000;
// Sampled, because a child's `maxRSS` can start from its parent's.
const REPORT_MEMORY = `data:text/javascript,let peak = 0;
  setInterval(() => { peak = Math.max(peak, process.memoryUsage.rss()) }, 20).unref();
  process.on('exit', () => console.log('peak', peak));`;

export async function measureImport(mongod, scratch) {
  const file = join(scratch, 'users.csv');
  const rows = Array.from({ length: USERS }, (_, i) => `${emailOf(i)},${HASHES.bcrypt},User ${i}`);
  writeFileSync(file, ['email,password_hash,name', ...rows].join('\n'));
  const env = { MONGODB_URI: mongod.getUri('import'), AUTH_SECRET: 'x'.repeat(32) };
  const start = performance.now();
  const { stdout } = await promisify(execFile)(
    process.execPath,
    ['--import', REPORT_MEMORY, 'bin/latchkey.js', 'import', file],
    { env },
  );
  assert.match(stdout, new RegExp(`Imported ${USERS} `));
  return {
    import: {
      seconds: (performance.now() - start) / 1000,
      peakMb: Number(/peak (\d+)/.exec(stdout)[1]) / 1e6,
    },
  };
}
