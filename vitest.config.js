import path from 'node:path';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  cacheDir: '.cache/vite',
  define: { APPLIQUE_VERSION: '"0.0.0"' },
  test: {
    projects: [
      {
        extends: true,
        test: { name: 'source', include: ['test/**/*.test.ts'], exclude: ['test/packages/**'] },
      },
      // These need `npm run package` first, and rebuild dist/, so they run apart from the others.
      {
        extends: true,
        test: { name: 'packages', include: ['test/packages/*.test.ts'], fileParallelism: false },
      },
    ],
    setupFiles: ['test/support/setup.ts'],
    // Source under test starts its worker threads from the built bundles.
    env: { APPLIQUE_DIST: path.join(import.meta.dirname, 'dist') },
    maxWorkers: '100%',
    testTimeout: 90_000,
    hookTimeout: 90_000,
  },
});
