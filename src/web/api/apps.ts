import { z } from 'zod';
import { CONFIG_FORMATS, proxyConfig } from '../../auth/apps/proxy-config.js';
import type { Site } from '../site.js';
import { clientApp } from './clients.js';
import { adminInPerson, may } from './guards.js';
import { type Operation, operation } from './operation.js';
import { listQuery, names, pageOf, time } from './shapes.js';

const anyNames = z.array(z.string());
const settings = z.strictObject({
  name: z.string(),
  url: z.string(),
  upstream: z.string(),
  mode: z.enum(['required', 'optional']),
  anyAccount: z.boolean(),
  allowUnapproved: z.boolean(),
  groups: names,
  spaces: names.describe('Ids or slugs.'),
  keys: names.describe('Ids or names.'),
  publicPaths: names,
  allowPreflight: z.boolean(),
  acceptSignedTokens: z.boolean(),
  pathRules: z.array(z.strictObject({ path: z.string(), groups: names })),
  openNetworks: names,
  onlyNetworks: names,
  requiresTwoStep: z.boolean(),
  allowAppPasswords: z.boolean(),
});
const proxiedApp = z.object({
  kind: z.literal('proxy'),
  id: z.string(),
  ...settings.shape,
  groups: anyNames,
  spaces: anyNames,
  keys: anyNames,
  publicPaths: anyNames,
  pathRules: z.array(z.object({ path: z.string(), groups: anyNames })),
  openNetworks: anyNames,
  onlyNetworks: anyNames,
  createdAt: time,
});

const app = z.discriminatedUnion('kind', [proxiedApp, clientApp]);

const apiKey = z.object({
  id: z.string(),
  name: z.string(),
  hint: z.string(),
  permissions: anyNames,
  createdBy: z.string(),
  createdAt: time,
  expiresAt: time.nullable(),
  lastUsedAt: time.nullable(),
});

export function appOperations(site: Site): Operation[] {
  const { apps } = site.services;
  const [read, write] = [may('read', 'apps'), may('write', 'apps')];
  const fresh = settings.partial().extend({ name: z.string(), url: z.string() });
  return [
    operation(
      {
        method: 'GET',
        path: '/apps',
        summary: 'List apps',
        guard: read,
        input: listQuery,
        output: pageOf(app),
      },
      ({ input }) => apps.list(input),
    ),
    operation(
      {
        method: 'POST',
        path: '/apps',
        summary: 'Add an app',
        guard: write,
        input: fresh,
        output: proxiedApp,
        isCreation: true,
      },
      ({ input, who }) => apps.add(input, who),
    ),
    operation(
      { method: 'GET', path: '/apps/{id}', summary: 'Get an app', guard: read, output: app },
      ({ visit }) => apps.get(visit.param('id')),
    ),
    operation(
      {
        method: 'PATCH',
        path: '/apps/{id}',
        summary: 'Change an app',
        guard: write,
        input: settings.partial(),
        output: proxiedApp,
      },
      ({ visit, input, who }) => apps.update(visit.param('id'), input, who),
    ),
    operation(
      { method: 'DELETE', path: '/apps/{id}', summary: 'Remove an app', guard: write },
      ({ visit, who }) => apps.remove(visit.param('id'), who),
    ),
    operation(
      {
        method: 'GET',
        path: '/apps/{id}/config',
        summary: "Write a proxy's configuration",
        guard: read,
        input: z.strictObject({
          proxy: z.enum(CONFIG_FORMATS),
          postern: z.string().optional(),
          securityHeaders: z.stringbool().optional(),
        }),
        output: z.object({ config: z.string() }),
      },
      async ({ visit, input }) => ({
        config: proxyConfig(input.proxy, await apps.getProxied(visit.param('id')), site, input),
      }),
    ),
  ];
}

export function keyOperations({ services: { apiKeys } }: Site): Operation[] {
  const guard = adminInPerson;
  const fresh = z.strictObject({
    name: z.string(),
    permissions: names.optional(),
    expiresInDays: z.number().nullish(),
  });
  const made = apiKey.extend({ key: z.string().describe('It is not shown again.') });
  return [
    operation(
      {
        method: 'GET',
        path: '/keys',
        summary: 'List API keys',
        guard,
        input: listQuery,
        output: pageOf(apiKey),
      },
      ({ input }) => apiKeys.list(input),
    ),
    operation(
      {
        method: 'POST',
        path: '/keys',
        summary: 'Make an API key',
        guard,
        input: fresh,
        output: made,
        isCreation: true,
      },
      ({ input, who }) => apiKeys.add(input, who),
    ),
    operation(
      { method: 'DELETE', path: '/keys/{id}', summary: 'Revoke an API key', guard },
      ({ visit, who }) => apiKeys.revoke(visit.param('id'), who),
    ),
  ];
}
