// A full run of the model: MODEL_RUNS=16 npx vitest run test/hosted/pgbouncer.test.ts -t histories
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, inject, test } from 'vitest';
import { explore } from '../ending/model-histories.js';
import { temporaryFolder } from '../support/databases.js';
import { startPgBouncer } from '../support/pgbouncer.js';
import { postern, QUICK, serve } from '../support/processes.js';
import { programs } from '../support/programs.js';
import { expectRefusal, installOn, newDatabase, sharedPort, statusOf, storageWith, urlAt } from './rig.js';

const behindPgBouncer = async (settings) =>
  urlAt(await startPgBouncer(sharedPort(), settings), await newDatabase());

describe.skipIf(!inject('postgresUrl') || !programs.pgbouncer.path)(
  'behind PgBouncer in transaction mode',
  () => {
    test('instances that start together migrate once, and every session check passes', async () => {
      const databaseUrl = await behindPgBouncer();
      const [site] = await Promise.all([1, 2, 3].map(() => installOn({ databaseUrl })));
      await site.addAccount();
      const ann = await site.signIn();
      const statuses = await Promise.all(Array.from({ length: 100 }, () => statusOf(ann)));
      expect(new Set([...statuses, await statusOf(ann, '/readyz')])).toEqual(new Set([200]));
    });

    test("requests share the connections that the pooler's limit of clients leaves", async () => {
      const site = await installOn({ databaseUrl: await behindPgBouncer(['max_client_conn = 3']) });
      await site.addAccount();
      const ann = await site.signIn();
      expect(new Set(await Promise.all(Array.from({ length: 40 }, () => statusOf(ann))))).toEqual(
        new Set([200]),
      );
    });

    test('each kind of command works beside a server, and a backup is restored', {
      timeout: 180_000,
    }, async () => {
      const folder = temporaryFolder();
      const [backup, people] = [join(folder, 'backup.jsonl'), join(folder, 'people.csv')];
      writeFileSync(people, 'email,name\nbob@example.com,Bob\n');
      const server = await serve({ env: { ...QUICK, POSTERN_DATABASE_URL: await behindPgBouncer() } });
      async function run(line, overrides) {
        const { code, stdout, stderr } = await postern(line.split(' '), {
          env: { ...server.env, ...overrides },
        });
        expect(code, `${line}: ${stdout}${stderr}`).toBe(0);
        return stdout;
      }
      for (const line of [
        'doctor',
        'invite ann',
        'invites list',
        `import ${people}`,
        `export --output ${join(folder, 'export.json')}`,
        'space add party --name Party',
        'participant list party',
        'app add wiki --url https://wiki.example.com',
        'client rotate-key',
        'key add robot',
        'cleanup',
        'secret rotate',
        `backup ${backup}`,
      ])
        await run(line);
      const empty = { POSTERN_DATABASE_URL: await behindPgBouncer() };
      await run(`restore ${backup}`, empty);
      expect(await run('user list', empty)).toContain('bob@example.com');
    });

    test('random histories of granting and ending agree with the model', { timeout: 600_000 }, async () => {
      // With one connection, a transaction that asked for a second would wait in vain.
      const storage = await storageWith({ databaseUrl: await behindPgBouncer(), databasePoolSize: 1 });
      const { details } = await explore(storage, { seed: 55, numRuns: Number(process.env.MODEL_RUNS ?? 3) });
      expect(details.failed, `${details.errorInstance?.stack}\n${fc.defaultReportMessage(details)}`).toBe(
        false,
      );
    });

    test('a start-up parameter that it refuses, and statement mode, are explained', async () => {
      const databaseUrl = `${await behindPgBouncer()}?options=-c%20search_path%3Dauth`;
      await expectRefusal({ databaseUrl }, /unsupported startup parameter.*ALTER ROLE/);
      const byStatement = await behindPgBouncer(['pool_mode = statement']);
      await expect(installOn({ databaseUrl: byStatement })).rejects.toThrow(/"pool_mode" to "transaction"/);
    });
  },
);
