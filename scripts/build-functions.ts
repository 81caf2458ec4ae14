/** Pre-bundles the functions of both hosts into `dist`. */
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { parse, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { pageHeaders } from '../src/server/http/headers.ts';
import { bundle } from './bundle.ts';

for (const dir of ['dist/functions', 'dist/server']) rmSync(dir, { recursive: true, force: true });
mkdirSync('dist/functions', { recursive: true });

for (const file of readdirSync('netlify/functions').filter((name) => /\.m?[jt]s$/.test(name))) {
  const source = resolve('netlify/functions', file);
  const { name } = parse(file);
  await bundle(source, `dist/server/${name}`);
  // Netlify reads `config` without running anything, so it must stand in the entry as a literal.
  const { config = {} } = await import(pathToFileURL(source).href);
  const entry = `import handler from '../server/${name}/index.mjs';\nexport default handler;\n`;
  writeFileSync(
    `dist/functions/${name}.mjs`,
    `${entry}export const config = ${JSON.stringify(config)};\n`,
  );
}
await bundle('src/server/hosts/vercel-entry.ts', 'dist/server/vercel');

// Vercel reads its headers before the build, so the build cannot write them as it does Netlify's.
const policy = pageHeaders(process.env.CAPTCHA_PROVIDER)['Content-Security-Policy'] ?? '';
if (
  process.env.VERCEL &&
  process.env.CAPTCHA_PROVIDER &&
  !readFileSync('vercel.json', 'utf8').includes(policy)
) {
  console.error(
    `With this captcha, the Content-Security-Policy in vercel.json must be:\n${policy}`,
  );
  process.exit(1);
}
console.log('Bundled the functions into dist/server.');
