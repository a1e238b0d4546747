import type { Config } from '../../base/config/schema.js';
import { parseListen } from '../../base/config/values.js';
import { PosternError } from '../../base/errors.js';
import type { Urls } from '../../base/urls.js';
import type { ProxiedApp } from './app.js';
import { caddy } from './proxies/caddy.js';
import { nginx } from './proxies/nginx.js';
import { responseHeadersFor } from './proxies/response-headers.js';
import { traefik, traefikLabels } from './proxies/traefik.js';

/** Each has an endpoint of its own. */
export const PROXIES = ['nginx', 'caddy', 'traefik'] as const;

export type ProxyName = (typeof PROXIES)[number];

export const CONFIG_FORMATS = [...PROXIES, 'traefik-labels'] as const;

export type ConfigFormat = (typeof CONFIG_FORMATS)[number];

const WRITERS = { nginx, caddy, traefik, 'traefik-labels': traefikLabels };

/** Where a proxy on the same machine reaches the server. */
function localAddress({ listen }: Config): string {
  const { host = '', port } = parseListen(listen) ?? {};
  if (host === '0.0.0.0' || host === '::') return `127.0.0.1:${port}`;
  return host.includes(':') ? `[${host}]:${port}` : `${host}:${port}`;
}

/** It is written into the configuration, so it holds nothing that a proxy could read as syntax. */
function requireAddress(typed: string): string {
  const [, address = '', port] =
    /^(?:http:\/\/)?((?:\w[\w.-]*|\[[\da-f:]+\]):(\d{1,5}))\/?$/i.exec(typed.trim()) ?? [];
  if (!Number(port) || !URL.canParse(`http://${address}`)) {
    throw new PosternError('postern_address_invalid', { field: 'postern' });
  }
  return address;
}

interface Choices {
  /** The host and port at which the proxy reaches the server, if the two do not share a machine. */
  postern?: string | undefined;
  securityHeaders?: boolean | undefined;
}

export function proxyConfig(
  format: ConfigFormat,
  app: ProxiedApp,
  { config, urls }: { config: Config; urls: Urls },
  { postern, securityHeaders }: Choices = {},
): string {
  return WRITERS[format]({
    app,
    label: `postern_${app.id.slice(0, 8)}`,
    postern: postern === undefined ? localAddress(config) : requireAddress(postern),
    verifyPath: urls.path('verify'),
    cookiePrefix: config.cookiePrefix,
    responseHeaders: securityHeaders ? responseHeadersFor(app, config) : [],
  });
}
