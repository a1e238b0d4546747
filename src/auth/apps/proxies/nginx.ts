import { FILTER_HEADER } from '../own-credentials.js';
import {
  type Facts,
  FILTERED,
  IDENTITY,
  lines,
  optionalLines,
  PATH_OVERRIDES,
  spellingsOf,
  variableOf,
} from './facts.js';

/** nginx adds no header whose value is empty. The variables are numbered, since it refuses long names. */
function securityHeaders({ label, responseHeaders }: Facts): { maps: string; added: string } {
  const maps = responseHeaders.map(
    ([name, value], at) =>
      `map $upstream_http_${variableOf(name)} $${label}_${at} { "" "${value}"; default ""; }`,
  );
  const added = responseHeaders.map(([name], at) => `add_header ${name} $${label}_${at} always;`);
  return {
    maps: optionalLines('', 'Each of these is empty if the app sends that header itself.', maps),
    added: optionalLines(
      '    ',
      'Security headers. Any add_header of the http block has to be repeated here.',
      added,
    ),
  };
}

export function nginx(facts: Facts): string {
  const { app, label, postern, verifyPath } = facts;
  const { maps, added } = securityHeaders(facts);
  const { protocol, host, hostname, port } = new URL(app.url);
  const listen =
    protocol === 'https:'
      ? `listen ${port || 443} ssl;
  ssl_certificate /etc/letsencrypt/live/${hostname}/fullchain.pem;
  ssl_certificate_key /etc/letsencrypt/live/${hostname}/privkey.pem;`
      : `listen ${port || 80};`;
  // Until it has read the Host header, nginx follows the port's default server, which may allow underscores.
  const overrides = PATH_OVERRIDES.flatMap((name) => spellingsOf(name, ['-', '_']));
  return `# ${app.url}, behind Postern. This goes in the http block.
upstream ${label} {
  server ${postern};
  keepalive 16;
}${maps}

server {
  ${listen}
  server_name ${hostname};
  # nginx gives its first server every name that it does not know.
  if ($host != "${hostname}") {
    return 403;
  }
  # Drops header names with an underscore or a dot, which many apps read as a hyphen.
  underscores_in_headers off;
  ignore_invalid_headers on;

  location / {
    auth_request /.postern/verify;
    auth_request_set $postern_location $upstream_http_location;
    auth_request_set $postern_cookie $upstream_http_set_cookie;
${lines(IDENTITY, (name) => `    auth_request_set $postern_${name.toLowerCase()} $upstream_http_remote_${name.toLowerCase()};`)}
${lines(FILTERED.map(variableOf), (name) => `    auth_request_set $postern_app_${name} $upstream_http_${name};`)}
    error_page 401 = @postern;${added}

    # Each of these replaces what the client sent. An empty value removes the header.
${lines(IDENTITY, (name) => `    proxy_set_header Remote-${name} $postern_${name.toLowerCase()};`)}
${lines([...IDENTITY.map((name) => `Remote_${name}`), ...overrides], (name) => `    proxy_set_header ${name} "";`)}

    # The app gets its own cookies and keys, and none of Postern's.
${lines(FILTERED, (name) => `    proxy_set_header ${name} $postern_app_${variableOf(name)};`)}

    # The app is told the host that was checked, not the one that the client chose.
    proxy_set_header Host ${host};
    proxy_set_header X-Forwarded-For $proxy_add_x_forwarded_for;
    proxy_set_header X-Forwarded-Host ${host};
    proxy_set_header X-Forwarded-Proto $scheme;
    proxy_set_header Upgrade $http_upgrade;
    proxy_set_header Connection $http_connection;
    proxy_http_version 1.1;
    proxy_pass ${app.upstream};
  }

  location = /.postern/verify {
    internal;
    proxy_pass http://${label}${verifyPath}/nginx;
    proxy_http_version 1.1;
    proxy_pass_request_body off;
    client_max_body_size 0;
    proxy_set_header Content-Length "";
    proxy_set_header Connection "";
    proxy_set_header Host ${postern};
    # The origin is written out, since the Host header is the client's to choose.
    proxy_set_header X-Original-URL ${app.url}$request_uri;
    proxy_set_header X-Original-Method $request_method;
    proxy_set_header X-Forwarded-For $proxy_add_x_forwarded_for;
    # Asks for the app's own cookies and keys in the answer.
    proxy_set_header ${FILTER_HEADER} 1;
    # The answer holds those cookies, so it can be as large as the request.
    proxy_buffer_size 32k;
    proxy_buffers 4 32k;
  }

  location @postern {
    add_header Set-Cookie $postern_cookie always;
    add_header Cache-Control no-store always;${added}
    if ($postern_location = "") {
      return 401;
    }
    return 302 $postern_location;
  }
}
`;
}
