import type { Account, NewAccount } from '../../auth/core/people/account.js';
import type { Participant } from '../../auth/core/people/participant.js';
import { PosternError } from '../../base/errors.js';
import { requireEmail } from '../../base/identifiers.js';
import type { Postern } from '../types.js';
import type { TestGuest, TestPerson } from './types.js';

async function accountFor({ accounts }: Postern, wanted: NewAccount): Promise<Account> {
  const found = await accounts.find(wanted.email || wanted.username || '');
  return found ? accounts.update(found.id, wanted) : accounts.add(wanted);
}

async function guestFor(
  { spaces, participants }: Postern,
  { space, email, name, answers }: TestGuest,
): Promise<Participant> {
  if (!(await spaces.find(space))) await spaces.add({ slug: space, name: space, state: 'open' });
  const found = (await participants.all(space)).find((guest) => guest.email === requireEmail(email));
  return found ?? participants.register(space, { email, name: name ?? 'Guest', answers });
}

/** Through the public services, so that a test meets the same rules as the app. */
export async function personFor(postern: Postern, who: TestPerson): Promise<Account | Participant> {
  if (typeof who === 'string')
    return accountFor(postern, who.includes('@') ? { email: who } : { username: who });
  if (!('kind' in who)) return 'space' in who ? guestFor(postern, who) : accountFor(postern, who);
  const found = await postern[`${who.kind}s`].find(who.id);
  if (found === undefined) throw new PosternError(`${who.kind}_not_found`);
  return found;
}
