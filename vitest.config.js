import { defineConfig } from 'vitest/config';

// These replace a module or a global, or load postern/next, which marks every request to a server in its process. The rest
// share their workers, which spares loading Postern for each file.
const isolated = [
  'test/api/guards.test.ts',
  'test/importing/hashes.test.ts',
  'test/library/bundled-adapters.test.ts',
  'test/library/frameworks.test.ts',
  'test/library/next-arrivals.test.ts',
  'test/library/origin-guard.test.ts',
  'test/methods/contract.test.ts',
  'test/package/pins.test.ts',
  'test/passwords/hashing.test.ts',
];
const each = {
  testTimeout: 60_000,
  hookTimeout: 60_000,
  expect: { requireAssertions: true, poll: { timeout: 15_000 } },
};

export default defineConfig({
  test: {
    projects: [
      {
        test: { ...each, name: 'shared', include: ['test/**/*.test.ts'], exclude: isolated, isolate: false },
      },
      { test: { ...each, name: 'isolated', include: isolated } },
    ],
    globalSetup: ['test/support/global-setup.ts'],
    maxWorkers: '100%',
    reporters: ['default', './test/support/no-skips-in-ci.ts'],
    coverage: {
      include: ['src/**/*.{ts,tsx}'],
      reportOnFailure: true,
      reporter: ['text-summary', 'html'],
      thresholds: { 'src/auth/**': { lines: 90 } },
    },
  },
});
