import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { Failure } from '../failure.ts';
import { IS_SOURCE, PACKAGE_ROOT } from '../package-root.ts';
import { readSourceFiles } from '../source-files.ts';

/** A package carries the sources as one file, because npm drops lock files and `.gitignore`. */
function loadFiles(): Record<string, string> {
  if (IS_SOURCE) return readSourceFiles(PACKAGE_ROOT);
  return JSON.parse(gunzipSync(readFileSync(join(PACKAGE_ROOT, 'dist/source.json.gz'))).toString());
}

/** `latchkey init`: writes a fresh fork. */
export function init(dir: string): void {
  if (existsSync(dir) && readdirSync(dir).some((name) => name !== '.git')) {
    throw new Failure(`${dir} is not empty. Choose a new folder.`);
  }
  for (const [path, base64] of Object.entries(loadFiles())) {
    const bytes = Buffer.from(base64, 'base64');
    mkdirSync(dirname(join(dir, path)), { recursive: true });
    writeFileSync(join(dir, path), bytes, {
      mode: bytes.toString('latin1', 0, 2) === '#!' ? 0o755 : 0o644,
    });
  }
  console.log(`Your fork is in ${dir}. Go there and run: npm start`);
}
