export const appMessages = {
  'leaving.title': 'Taking you to {app}',
  'enter.title': 'Sign in to {app}',
  'enter.asAccount': 'I have an account',
  'enter.asGuest': 'I registered as a guest',
  'account.apps': 'Your apps',

  'apps.title': 'Apps',
  'apps.search': 'Search apps',
  'apps.empty':
    'Add an app to protect it behind nginx, Caddy or Traefik, or to sign people in to it by OpenID Connect.',
  'apps.add': 'Add app',
  'apps.edit': 'Edit app',
  'apps.url': 'Address',
  'apps.url.hint': 'As people open it, such as https://wiki.example.com.',
  'apps.url.hint.local':
    'As people open it, through your proxy. To try it on this machine, use a free port, as in http://wiki.localhost:8080.',
  'apps.upstream': 'Where it runs',
  'apps.upstream.hint':
    'The URL at which the proxy reaches it, and nobody else should. Unless given, http://127.0.0.1:3000.',
  'apps.rules': 'Rules',
  'apps.who': 'Who may enter',
  'apps.anyAccount': 'Any account may enter',
  'apps.anyAccount.short': 'Any account',
  'apps.groups': 'Or only these groups',
  'apps.spaces': 'And the participants of',
  'apps.spaces.named': 'Guests of {name}',
  'apps.keys': 'And these API keys',
  'apps.keys.named': 'Key {name}',
  'apps.mode': 'Sign-in',
  'apps.mode.hint':
    'Optional lets everyone through and names those signed in, so the app can keep its own sign-in for now.',
  'apps.mode.required': 'Required',
  'apps.mode.optional': 'Optional',
  'apps.publicPaths': 'Public paths',
  'apps.publicPaths.hint':
    'Open to anyone, one on each line: /health exactly, or everything under /static/*.',
  'apps.acceptSignedTokens': 'Accept signed tokens',
  'apps.allowPreflight': 'Let CORS preflights through',
  'apps.config': 'Proxy configuration',
  'apps.config.lead': 'It works as it is when the proxy runs on this machine.',
  'apps.config.postern': "Postern's host and port, as the proxy sees them",
  'apps.config.postern.hint': 'For a proxy in a container or on another machine, such as postern:8420.',
  'apps.config.headers': 'Add security headers',
  'apps.config.headers.hint': 'HSTS, nosniff and others. A header that the app sends itself is kept.',
  'apps.config.update': 'Update configuration',
  'apps.links': 'Links for the app',
  'apps.links.lead': 'Add ?rd=/some/page to come back to that page.',
  'apps.workerLinks': 'Links for an app with a service worker',
  'apps.workerLinks.lead': 'A worker may answer the links above from its cache. It cannot answer these.',
  'apps.sharesHost':
    "This app has the same host name as the sign-in pages. Browsers do not keep cookies apart by port, so the app will see everyone's sign-in cookie. Give it a host name of its own.",
  'apps.sharesHostWithApp':
    "This app has the same host name as {app} ({url}). Browsers do not keep cookies apart by port, so each app will see the other's cookies. Behind Traefik, use the current configuration for both, since a rule without the port locks one of them out. Better, give each a host name of its own.",
  'apps.remove': 'Remove app',
  'apps.remove.lead': 'Nobody will be let in to {app} until you add it again or change its proxy.',
  'done.appAdded': 'The app has been added. Now give its proxy the configuration below.',
  'done.appRemoved': 'The app has been removed.',

  'keys.title': 'API keys',
  'keys.search': 'Search keys',
  'keys.empty':
    'A key lets a script or a service sign in. Make one, then admit it to an app or give it permissions.',
  'keys.add': 'Make a key',
  'keys.name.hint': 'The service that it is for.',
  'keys.permissions.hint':
    'One on each line, such as postern:accounts:read. "admin" opens the whole API, except what concerns keys and administrators.',
  'keys.expiresInDays': 'Days until it expires',
  'keys.made': 'Key for {key}',
  'keys.made.lead': 'Copy it now: it is not shown again. Send it as X-API-Key or as Bearer.',
  'keys.key': 'Key',
  'keys.revoke': 'Revoke',
  'keys.revoke.lead':
    'The key for {key} will stop working at once, as will the invites and links that it made. The invites stay listed as expired, and can be reissued.',
  'keys.madeBy': 'API keys that they made',
  'keys.madeBy.lead':
    'A key keeps working when its maker is disabled, removed or no longer an administrator.',
  'keys.offer': 'Also revoke API keys that they made',
  'keys.offer.members': 'Also revoke API keys that its members made',
  'keys.offer.hint':
    'Whoever made a key may have kept a copy. A key keeps working unless you tick it, and a service that uses a ticked key loses its access at once.',
  'keys.offer.named': '{key}, made by {who}',
  'done.keyRevoked': 'The key has been revoked.',
};
