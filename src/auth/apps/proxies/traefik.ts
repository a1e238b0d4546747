import { FILTER_HEADER } from '../own-credentials.js';
import {
  type Facts,
  FILTERED,
  IDENTITY,
  lines,
  optionalLines,
  PATH_OVERRIDES,
  spellingsOf,
} from './facts.js';

const REPLACED = [...IDENTITY.map((name) => `Remote-${name}`), ...FILTERED, FILTER_HEADER];
/** A load balancer passes these on from the client, and with `trustForwardHeader` Traefik would tell Postern the same. */
const REMOVED = [...PATH_OVERRIDES, 'X-Forwarded-Uri', 'X-Forwarded-Method'];
/** Traefik removes from the request every header whose name matches. Postern's answers have none to put back. */
const PUNCTUATED = '[^A-Za-z0-9-]';
/** Postern's answers to a check are at most a short JSON problem. */
const MAX_ANSWER_BYTES = 65_536;

/** `Host` ignores the port. Traefik sets X-Forwarded-Port before it routes, and tries the longer rule first. */
function ruleFor({ app }: Facts): string {
  const { hostname, port } = new URL(app.url);
  const host = `Host(\`${hostname.replace(/^\[|\]$/g, '')}\`)`;
  return port ? `${host} && Header(\`X-Forwarded-Port\`, \`${port}\`)` : host;
}

function checkAddress({ app, postern, verifyPath }: Facts): string {
  return `http://${postern}${verifyPath}/traefik?origin=${app.url}`;
}

const isHttps = (url: string): boolean => url.startsWith('https:');

/** Traefik can only replace a header, so it gets those that have no stricter value. The rest are left to the operator. */
const SAFE_TO_REPLACE = ['X-Content-Type-Options', 'X-XSS-Protection'];
const UNCOMMENT =
  "Security headers. Traefik replaces the app's own, so uncomment only those that the app does not send.";

function securityHeaders(
  { responseHeaders }: Facts,
  write: (name: string, value: string) => string,
): string[] {
  return responseHeaders.map(
    ([name, value]) => (SAFE_TO_REPLACE.includes(name) ? '' : '# ') + write(name, value),
  );
}

export function traefik(facts: Facts): string {
  const { app, label } = facts;
  const identity = IDENTITY.flatMap((name) => spellingsOf(`Remote-${name}`, ['-', '_', '.']));
  const headers = securityHeaders(facts, (name, value) => `${name}: "${value}"`).map((line) => `  ${line}`);
  const added = headers.length > 0 ? ['customResponseHeaders:', ...headers] : [];
  return `# ${app.url}, behind Postern. This is a file for Traefik's file provider.
http:
  routers:
    ${label}:
      rule: "${ruleFor(facts)}"
      middlewares: [${label}_strip, ${label}_check]
      service: ${label}${isHttps(app.url) ? '\n      tls: {}' : ''}
  middlewares:
    ${label}_strip:
      headers:
        # An empty value removes the header.
        customRequestHeaders:
${lines([...identity, ...REMOVED], (name) => `          ${name}: ""`)}
          # Asks for the app's own cookies and keys in the answer, without Postern's.
          ${FILTER_HEADER}: "1"${optionalLines('        ', UNCOMMENT, added)}
    ${label}_check:
      forwardAuth:
        address: "${checkAddress(facts)}"
        trustForwardHeader: false
        maxResponseBodySize: ${MAX_ANSWER_BYTES}
        # Each of these is replaced by Postern's, or removed if the answer has none.
        authResponseHeaders: [${REPLACED.join(', ')}]
        # Removes headers with other punctuation in their names, which many apps read as a hyphen.
        authResponseHeadersRegex: "${PUNCTUATED}"
  services:
    ${label}:
      loadBalancer:
        servers:
          - url: "${app.upstream}"
`;
}

/** The same for Traefik's Docker provider, which finds the container's address itself. */
export function traefikLabels(facts: Facts): string {
  const { app, label } = facts;
  const under = (prefix: string, settings: string[]): string[] =>
    settings.map((setting) => `traefik.http.${prefix}.${setting}`);
  const labels = [
    'traefik.enable=true',
    ...under(`routers.${label}`, [
      `rule=${ruleFor(facts)}`,
      `middlewares=${label}_strip,${label}_check`,
      `service=${label}`,
      ...(isHttps(app.url) ? ['tls=true'] : []),
    ]),
    ...under(`middlewares.${label}_strip.headers.customrequestheaders`, [
      ...REMOVED.map((name) => `${name}=`),
      `${FILTER_HEADER}=1`,
    ]),
    ...under(`middlewares.${label}_check.forwardauth`, [
      `address=${checkAddress(facts)}`,
      'trustForwardHeader=false',
      `maxResponseBodySize=${MAX_ANSWER_BYTES}`,
      `authResponseHeaders=${REPLACED.join(',')}`,
      `authResponseHeadersRegex=${PUNCTUATED}`,
    ]),
    ...under(`services.${label}.loadbalancer.server`, [
      `port=${new URL(app.upstream).port || (isHttps(app.upstream) ? 443 : 80)}`,
      ...(isHttps(app.upstream) ? ['scheme=https'] : []),
    ]),
  ];
  const added = securityHeaders(
    facts,
    (name, value) =>
      `- "traefik.http.middlewares.${label}_strip.headers.customresponseheaders.${name}=${value}"`,
  );
  // Compose reads a single "$" as the start of a variable.
  return `# ${app.url}, behind Postern. This goes in the app's service in a Compose file.
labels:
${lines(labels, (text) => `  - "${text.replaceAll('$', () => '$$')}"`)}${optionalLines('  ', UNCOMMENT, added)}
`;
}
