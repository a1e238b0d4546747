import type { App } from '../../auth/apps/app.js';
import type { PicturedApp } from '../../auth/apps/icons.js';
import { returnAddressOf } from '../http/return-address.js';
import type { Visit } from '../http/visit.js';

/** The registered app that signing in leads to. The return address only picks a record, so a link cannot put a name on the page. */
async function findSender(visit: Visit): Promise<App | null | undefined> {
  const { urls, services } = visit.site;
  const returnTo = returnAddressOf(visit);
  if (returnTo === undefined) return undefined;
  const { pathname, searchParams } = new URL(urls.origin + returnTo);

  if (pathname === `${urls.path('apps')}/enter`) {
    const destination = searchParams.get('rd') ?? '';
    return URL.canParse(destination) ? services.apps.atOrigin(new URL(destination).origin) : undefined;
  }
  const clientId = searchParams.get('client_id') ?? '';
  if (pathname !== `${urls.path('openId')}/authorize` || /\p{Cc}/u.test(clientId)) return undefined;
  const app = await services.apps.withId(clientId);
  return app?.kind === 'client' ? app : undefined;
}

export async function sendingAppOf(visit: Visit): Promise<PicturedApp | undefined> {
  const app = await findSender(visit);
  return app ? (await visit.site.services.appIcons.addTo([app]))[0] : undefined;
}
