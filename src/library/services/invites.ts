import * as unchecked from '../../auth/invites/invite-service.js';
import { anything, callback, checker, listOf, methods, orFalsy, text } from '../arguments.js';
import { checkedClock, milliseconds, misuse, objectChecker, storedNumber } from './checks.js';

const checkOptions = objectChecker<unchecked.InviteServiceOptions>('createInviteService', 'options', {
  repository: methods({}),
  lifetimeMs: milliseconds.optional(),
  clock: callback.optional(),
});
const checkCreate = objectChecker<unchecked.NewInvite>('create', 'invite', {
  username: text,
  // It is only handed to the repository, whose ids may be numbers.
  createdBy: anything,
  email: text.nullish(),
  groups: listOf(text).optional(),
  note: text.optional(),
});
const checkValidate = checker('validate', { token: text });
const checkMarkUsed = checker('markUsed', { token: text });
const checkCleanUp = checker('cleanUp', { keepMs: orFalsy(storedNumber) });

/** A row count or the changed row will do for an answer. A driver's result object would pass for "yes" every time. */
function isMarked(outcome: unknown): boolean {
  if (typeof outcome !== 'object' || outcome === null) return Boolean(outcome) && outcome !== '0';
  if (['id', 'tokenHash', 'usedAt'].some((key) => key in outcome)) return true;
  throw misuse('repository.markUsed', 'repository', 'it must give true or false');
}

function checkedRepository(repository: unchecked.InviteRepository): unchecked.InviteRepository {
  /** A repository needs only the methods that its host's calls lead to. */
  function having(method: keyof unchecked.InviteRepository): unchecked.InviteRepository {
    checker('createInviteService', { [`repository.${method}`]: callback })(repository[method]);
    return repository;
  }
  return {
    insert: (invite) => having('insert').insert(invite),
    deleteExpired: (until) => having('deleteExpired').deleteExpired(until),
    async find(tokenHash) {
      const invite = await having('find').find(tokenHash);
      // A row under other names would never expire.
      if (invite && Number.isNaN(Number(invite.expiresAt))) {
        const fault = 'it must give undefined, or an invite with expiresAt in milliseconds';
        throw misuse('repository.find', 'repository', fault);
      }
      return invite;
    },
    markUsed: async (tokenHash, at) => isMarked(await having('markUsed').markUsed(tokenHash, at)),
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
