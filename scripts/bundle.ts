import { build } from 'rolldown';

/** Packages that the MongoDB driver looks for, and does without. */
const OPTIONAL =
  /^(kerberos|snappy|socks|gcp-metadata|mongodb-client-encryption|@mongodb-js\/zstd|@aws-sdk\/.*)$/;

/**
 * Bundles a server entry with its packages into `dir/bundle.mjs`. Loading hundreds of small files is
 * most of a cold start. What is imported lazily stays in files of its own.
 */
export async function bundle(input: string, dir: string): Promise<void> {
  await build({
    input,
    platform: 'node',
    external: OPTIONAL,
    // The driver and the logs read the names of classes.
    output: {
      dir,
      format: 'esm',
      entryFileNames: 'bundle.mjs',
      chunkFileNames: '[name]-[hash].mjs',
      minify: { mangle: { keepNames: { class: true, function: false } } },
    },
  });
}
