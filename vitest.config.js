import path from 'node:path';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  cacheDir: '.cache/vite',
  define: { APPLIQUE_VERSION: '"0.0.0"' },
  test: {
    include: ['test/**/*.test.ts'],
    setupFiles: ['test/support/setup.ts'],
    // Source under test starts its worker threads from the built bundles.
    env: { APPLIQUE_DIST: path.join(import.meta.dirname, 'dist') },
    maxWorkers: '100%',
    testTimeout: 90_000,
    hookTimeout: 90_000,
  },
});
