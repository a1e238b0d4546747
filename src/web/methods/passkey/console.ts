import type { Labelled } from '../../../auth/core/people/people.js';
import type { Kind, Passkey } from '../../../auth/methods/passkey/queries.js';
import type { PasskeyServices } from '../../../auth/methods/passkey/rules.js';
import { actionRoutes, type Subject } from '../../admin/actions.js';
import type { Route } from '../../http/routes.js';
import type { SiteWith } from '../method.js';
import { KINDS } from './kinds.js';

/** An administrator can remove a lost passkey or security key, of an account or of a participant. */
export function passkeyRemovalRoutes<Owner extends Labelled>(
  { services }: SiteWith<PasskeyServices>,
  parent: Subject<Owner>,
  kind: Kind = 'passkey',
): Route[] {
  const { slug, name, removed } = KINDS[kind];
  const passkeys = services[name];
  const subject: Subject<{ owner: Owner; passkey: Passkey }> = {
    path: `${parent.path}/${slug}/{passkey}`,
    async load(visit) {
      const owner = await parent.load(visit);
      return { owner, passkey: await passkeys.get(owner, visit.param('passkey')) };
    },
    values: ({ passkey }) => ({ passkey: passkey.name, key: passkey.name }),
    href: ({ owner }) => parent.href(owner),
    listHref: ({ owner }) => parent.href(owner),
  };
  return actionRoutes(subject, {
    remove: {
      words: `${name}.remove`,
      isDestructive: true,
      run: ({ owner, passkey }, actor) => passkeys.remove(owner, passkey.id, actor),
      done: removed,
    },
  });
}
