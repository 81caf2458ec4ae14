// npm runs this when it packs Latchkey, or installs it by path or git URL. It also runs it after
// every install in this folder, where a package is not wanted and building one would only be slow.
import { spawnSync } from 'node:child_process';
import { resolve } from 'node:path';

const { LATCHKEY_NO_BUILD, INIT_CWD = '', npm_command } = process.env;
const isOwnInstall =
  resolve(INIT_CWD) === process.cwd() && ['install', 'ci', 'exec'].includes(npm_command);

if (!LATCHKEY_NO_BUILD && !isOwnInstall) {
  // To standard error, because `npm pack` prints the file's name on standard output.
  const { status } = spawnSync('npm run build:package', { shell: true, stdio: ['ignore', 2, 2] });
  process.exitCode = status ?? 1;
}
