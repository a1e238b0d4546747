import { describe, expect, test } from 'vitest';
import { takeJourney } from '../browser/journey.js';
import { sendRaw, startProxy } from '../gateway/real-proxies.js';
import { inChromium } from '../support/chromium.js';
import { emptyDatabase, lacksRedis } from '../support/databases.js';
import { freePort } from '../support/ports.js';
import { QUICK, serve, storageVariables } from '../support/processes.js';
import { programs } from '../support/programs.js';
import { startSmtp } from '../support/smtp.js';

/** What instances have in common. Each has a data folder of its own, as on separate machines. */
async function sharedSettings() {
  const { POSTERN_DATA_DIR: _, ...storage } = storageVariables(await emptyDatabase('redis'));
  return { ...QUICK, ...storage, POSTERN_SECRET: 's'.repeat(32) };
}

const balancing = (port, instances) => `upstream postern {
  ${instances.map((instance) => `server 127.0.0.1:${instance.port};`).join('\n')}
}
server {
  listen 127.0.0.1:${port};
  location / {
    proxy_pass http://postern;
    proxy_set_header Host $http_host;
    proxy_set_header X-Forwarded-For $remote_addr;
  }
}
`;

describe.skipIf(lacksRedis())('instances on PostgreSQL and Redis', () => {
  test('of two that start together with different secrets, one says so and stops', async () => {
    const env = await sharedSettings();
    const starts = await Promise.allSettled(
      ['a', 'b'].map((letter) => serve({ env: { ...env, POSTERN_SECRET: letter.repeat(32) } })),
    );
    expect(starts.flatMap(({ reason }) => reason?.message ?? [])).toEqual([
      expect.stringMatching(/master secret.*POSTERN_SECRET/),
    ]);
  });

  inChromium('behind nginx', (newPage) => {
    test.skipIf(!programs.nginx.path).for([
      ['both stay up', false],
      ['one is killed halfway', true],
    ])('they start together and take turns through the journey, while %s', async ([, isKilled]) => {
      const [port, smtp] = [await freePort(), await startSmtp()];
      const url = `http://localhost:${port}`;
      const env = {
        ...(await sharedSettings()),
        POSTERN_URL: url,
        POSTERN_TRUSTED_PROXIES: '127.0.0.1',
        POSTERN_SMTP_URL: smtp.url,
        POSTERN_LOG_LEVEL: 'debug',
      };
      const instances = await Promise.all([serve({ env }), serve({ env })]);
      startProxy('nginx', balancing(port, instances), 'run');
      await expect.poll(() => sendRaw(url, '/readyz').catch(String)).toMatchObject({ status: 200 });
      for (const { setupLink } of instances) expect((await fetch(setupLink)).status).toBe(200);
      const pages = [await newPage(), await newPage(), await newPage()];

      await takeJourney(instances[0], smtp, pages, async () => {
        for (const { stdout } of instances) expect(stdout).toContain('"route":');
        if (!isKilled) return;
        instances[0].child.kill('SIGKILL');
        await instances[0].finished();
      });
      // The killed one may not have recorded its last mail, which another would then send again.
      if (!isKilled) expect(smtp.inbox).toHaveLength(3);
    });
  });
});
