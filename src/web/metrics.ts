import { equalSecrets, hashToken } from '../base/secrets.js';
import { may } from './api/guards.js';
import { bearerValueOf } from './http/bearer.js';
import type { Guard } from './http/guards.js';
import { endpoint, type Route } from './http/routes.js';
import type { Site } from './site.js';

const reader = may('read', 'metrics');

/** The token needs no storage, so it goes on working when that fails. */
const scraper: Guard<unknown> = {
  name: `the metrics token, ${reader.name}`,
  async admit(visit) {
    const { token } = visit.site.config.metrics;
    const given = bearerValueOf(visit.request.headers);
    return token && given && equalSecrets(hashToken(given), hashToken(token)) ? null : reader.admit(visit);
  },
};

export function metricsRoutes({ metrics, services }: Site): Route[] {
  if (metrics === undefined) return [];
  const headers = { 'Content-Type': metrics.contentType };
  return [
    endpoint(
      'GET',
      '/metrics',
      scraper,
      async () => new Response(await metrics.render(services.outbox), { headers }),
    ),
  ];
}
