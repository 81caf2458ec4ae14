// Vercel's one function: `src/server/hosts/vercel-entry.ts`, as the build has pre-bundled it.
export { default } from '../dist/vercel/bundle.mjs';
