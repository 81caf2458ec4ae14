/** Pre-bundles the functions of both hosts into `dist`. */
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { parse, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { pageHeaders } from '../src/server/http/headers.ts';
import { bundle } from './bundle.ts';

for (const dir of ['dist/functions', 'dist/vercel']) rmSync(dir, { recursive: true, force: true });

for (const file of readdirSync('netlify/functions').filter((name) => /\.m?[jt]s$/.test(name))) {
  const source = resolve('netlify/functions', file);
  const { name } = parse(file);
  await bundle(source, `dist/functions/${name}`);
  // Netlify reads `config` without running anything, so it must stand in the entry as a literal.
  const { config = {} } = await import(pathToFileURL(source).href);
  // Left to itself, Netlify would join the lazy files into one, and parse it all at every start.
  const literal = JSON.stringify({ ...config, nodeBundler: 'none', includedFiles: ['*.mjs'] });
  const entry = `import handler from './bundle.mjs';\nexport default handler;\n`;
  writeFileSync(
    `dist/functions/${name}/${name}.mjs`,
    `${entry}export const config = ${literal};\n`,
  );
}
await bundle('src/server/hosts/vercel-entry.ts', 'dist/vercel');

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
  process.exitCode = 1;
} else {
  console.log('Bundled the functions into dist/functions and dist/vercel.');
}
