import { defineConfig } from 'vitest/config';

const project = (name, file, more) => ({
  test: { name, include: [file], testTimeout: 180_000, hookTimeout: 120_000, ...more },
});

export default defineConfig({
  test: {
    fileParallelism: false,
    projects: [
      project('processes', 'test/faults/*.test.ts'),
      project('writes', 'test/server/failed-writes.test.ts', {
        globalSetup: 'test/faults/replica-set-setup.ts',
      }),
    ],
  },
});
