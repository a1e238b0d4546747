import { TOTP } from 'otpauth';
import type { Account } from '../../auth/core/people/account.js';
import type { Participant } from '../../auth/core/people/participant.js';
import type { Authenticated } from '../../auth/core/people/principal.js';
import { twoStepStatus } from '../../auth/core/people/two-step-policy.js';
import { copyDeeply } from '../../base/frozen.js';
import { randomToken } from '../../base/secrets.js';
import type { Instance } from '../../instance/wiring.js';
import type { Transaction } from '../../storage/database.js';
import { createCookies } from '../../web/http/cookies.js';
import { withCsrfToken } from '../../web/http/csrf-tokens.js';
import type { SignedIn } from './types.js';

const DRAFT_FOR = 'test';

/** No session is made for an account that has to enrol, so it is enrolled. Returns whether it has a second step. */
async function passSecondStep(
  tx: Transaction,
  { config, core }: Instance,
  account: Account,
): Promise<boolean> {
  const { isEnrolled, isRequired } = await twoStepStatus(tx, config, account);
  if (isEnrolled || !isRequired) return isEnrolled;
  const secret = await core.seeds.draft(tx, account.id, DRAFT_FOR);
  const code = new TOTP({ secret }).generate({ timestamp: core.clock() });
  return core.seeds.spendCode(tx, account.id, code, DRAFT_FOR);
}

/** It takes the inner instance, which `createPostern` hands to nobody. */
export async function startSession(instance: Instance, person: Account | Participant): Promise<SignedIn> {
  const { config, urls, keys, db, core, services } = instance;
  const { token } = await db.transaction(async (tx) => {
    const isTwoStep = person.kind === 'account' && (await passSecondStep(tx, instance, person));
    return core.finishSignIn(tx, {
      person,
      method: 'recovery',
      secondFactor: isTwoStep ? 'totp' : undefined,
      browser: { requester: { address: null, userAgent: null }, token: randomToken(), sessionTokens: {} },
    });
  });
  const [cookie = ''] = createCookies(config, urls).write(person.kind, token, 0).split(';');
  const signedIn = await services.authenticate({ type: 'sessionCookie', kind: person.kind, value: token });
  const auth = withCsrfToken(keys, copyDeeply(signedIn as Authenticated));
  return { ...auth, cookie, headers: { cookie, 'x-csrf-token': auth.csrfToken } } as SignedIn;
}
