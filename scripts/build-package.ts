/** Builds what an installed package runs. Node does not strip types under `node_modules`. */
import { execSync } from 'node:child_process';
import { rmSync, writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { readSourceFiles } from '../src/cli/source-files.ts';

rmSync('dist/lib', { recursive: true, force: true });
execSync('tsc --project tsconfig.lib.json', { stdio: 'inherit' });
writeFileSync('dist/source.json.gz', gzipSync(JSON.stringify(readSourceFiles('.'))));
