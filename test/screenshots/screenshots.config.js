import { defineConfig } from 'vitest/config';

// "npm run screenshots" runs its script as a test, since test/support cleans up through Vitest.
export default defineConfig({ test: { include: ['test/screenshots/readme.ts'], hookTimeout: 60_000 } });
