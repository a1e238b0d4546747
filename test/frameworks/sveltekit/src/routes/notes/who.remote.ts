import { getRequestEvent, query } from '$app/server';
import { guard } from '$lib/server/postern';

export const whoAmI = query(async () => (await guard.account(getRequestEvent())).principal.email);
