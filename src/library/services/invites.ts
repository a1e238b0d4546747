import { z } from 'zod';
import * as unchecked from '../../auth/invites/invite-service.js';
import { callback, checker, fields, listOf, text } from '../arguments.js';
import { checkedClock, lifetime, milliseconds, misuse, objectChecker } from './checks.js';

const checkOptions = objectChecker<unchecked.InviteServiceOptions>('createInviteService', 'options', {
  repository: fields<unchecked.InviteRepository>({
    insert: callback,
    find: callback,
    markUsed: callback,
    deleteExpired: callback,
  }),
  lifetimeMs: lifetime.optional(),
  clock: callback.optional(),
});
const checkCreate = objectChecker<unchecked.NewInvite>('create', 'invite', {
  username: text,
  createdBy: text,
  email: text.nullish(),
  groups: listOf(text).optional(),
  note: text.optional(),
});
const checkValidate = checker('validate', { token: text });
const checkMarkUsed = checker('markUsed', { token: text });
const checkCleanUp = checker('cleanUp', { keepMs: milliseconds.nonnegative('zero or more').optional() });
/** Drivers give a big integer as text, and a row count for yes or no. Both compare as they should. */
const outcome = z.literal([true, false, 1, 0]);

/** A row under other names would never expire, and a driver's result object would pass for "yes" every time. */
function checkedRepository(repository: unchecked.InviteRepository): unchecked.InviteRepository {
  return {
    insert: (invite) => repository.insert(invite),
    deleteExpired: (until) => repository.deleteExpired(until),
    async find(tokenHash) {
      const invite = await repository.find(tokenHash);
      if (invite && (Number.isNaN(Number(invite.expiresAt)) || invite.usedAt === undefined)) {
        const fault = 'it must give undefined, or an invite with expiresAt in milliseconds and usedAt';
        throw misuse('repository.find', 'repository', fault);
      }
      return invite;
    },
    async markUsed(tokenHash, at) {
      const { success, data } = outcome.safeParse(await repository.markUsed(tokenHash, at));
      if (!success) throw misuse('repository.markUsed', 'repository', 'it must give true or false');
      return Boolean(data);
    },
  };
}

/** Invites over a repository of your own. */
export function createInviteService(options: unchecked.InviteServiceOptions): unchecked.InviteService {
  checkOptions(options);
  const service = unchecked.createInviteService({
    ...options,
    repository: checkedRepository(options.repository),
    clock: checkedClock('createInviteService', options.clock),
  });
  return {
    async create(invite) {
      checkCreate(invite);
      return service.create(invite);
    },
    async validate(token) {
      checkValidate(token);
      return service.validate(token);
    },
    async markUsed(token) {
      checkMarkUsed(token);
      return service.markUsed(token);
    },
    async cleanUp(keepMs) {
      checkCleanUp(keepMs);
      return service.cleanUp(keepMs);
    },
  };
}
