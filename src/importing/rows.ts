import { checkIdentity } from '../auth/core/accounts/identity.js';
import type { Claims } from '../auth/core/claims/claim.js';
import { requireGroupNames } from '../auth/core/groups/names.js';
import type { AccountData } from '../auth/core/people/account.js';
import type { Identity } from '../auth/core/people/account-queries.js';
import type { Approval } from '../auth/core/people/approval.js';
import type { Answers } from '../auth/core/people/participant.js';
import { checkAnswers, requireGuestName } from '../auth/spaces/fields.js';
import type { SpaceField } from '../auth/spaces/space.js';
import { PosternError } from '../base/errors.js';
import { requireEmail } from '../base/identifiers.js';
import { MAX_GROUPS, type Person } from './meaning/person.js';

/** Only Postern's own export has ids, times and languages. */
interface Row {
  line: number;
  id?: string | undefined;
  createdAt?: number | undefined;
  lastSignInAt?: number | null | undefined;
  language?: string | null | undefined;
}

export interface AccountRow extends Row, Identity {
  groups: string[];
  claims?: Claims;
  data?: AccountData | undefined;
  passwordHash: string | null;
  disabledAt: number | null;
  /** Deleted in the old system: the row disables an account that exists, and adds none. */
  isRemoved?: boolean;
  approval?: Approval | undefined;
}

export interface ParticipantRow extends Row {
  email: string;
  emailVerified?: boolean | undefined;
  name: string;
  answers: Answers;
  confirmedAt?: number | null | undefined;
}

export function checkGroups(names: string[]): string[] {
  if (names.length > MAX_GROUPS)
    throw new PosternError('too_many', { field: 'groups', values: { max: MAX_GROUPS } });
  return requireGroupNames(names);
}

export function accountRow(person: Person, now: number): AccountRow {
  return {
    line: person.line,
    // If a file does not say, its email addresses count as verified.
    ...checkIdentity({ ...person, emailVerified: person.emailVerified ?? true }),
    groups: checkGroups(person.groups),
    passwordHash: person.passwordHash,
    disabledAt: person.isDisabled ? now : null,
    isRemoved: person.isRemoved,
  };
}

export function participantRow(
  { line, email, name, answers = {} }: Person,
  fields: SpaceField[],
): ParticipantRow {
  // A guest list is not a filled-in form: it need not answer what the form requires.
  const optional = fields.map((field) => ({ ...field, required: false }));
  return {
    line,
    email: requireEmail(email),
    name: requireGuestName(name),
    answers: checkAnswers(optional, answers),
  };
}
