import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { onBothDatabases } from '../support/databases.js';
import { install } from '../support/installation.js';

const OTHER_SECRET = 'another-secret-0123456789-0123456789';

onBothDatabases('the master secret', (database) => {
  async function installed(settings) {
    const { storage, keys, close } = await install({ database, ...settings });
    await close();
    return {
      file: join(storage.dataDir, 'master-secret'),
      /** Starts again, and resolves to whether the keys are the same. */
      restart: async (others) =>
        (await install({ database: storage, ...others })).keys.mail.equals(keys.mail),
    };
  }

  test('a generated one lasts across restarts, and can be moved into the settings', async () => {
    const { file, restart } = await installed();
    expect(await restart()).toBe(true);
    const secret = readFileSync(file, 'utf8').trim();
    rmSync(file);
    expect(await restart({ secret })).toBe(true);
  });

  test('one from the settings is not written to the data folder', async () => {
    const { file } = await installed({ secret: OTHER_SECRET });
    expect(existsSync(file)).toBe(false);
  });

  test('a missing one stops start-up, and is not replaced', async () => {
    const { file, restart } = await installed();
    rmSync(file);
    await expect(restart()).rejects.toThrow(/is missing.*master-secret.*POSTERN_SECRET/);
    expect(existsSync(file)).toBe(false);
  });

  test('a changed or emptied one stops start-up until the original is back', async () => {
    const { file, restart } = await installed();
    const original = readFileSync(file, 'utf8');
    await expect(restart({ secret: OTHER_SECRET })).rejects.toThrow('has changed');
    writeFileSync(file, OTHER_SECRET);
    await expect(restart()).rejects.toThrow('has changed');
    writeFileSync(file, '');
    await expect(restart()).rejects.toThrow('too short');
    writeFileSync(file, `\uFEFF${original.trim()}\r\n`);
    expect(await restart()).toBe(true);
  });
});
