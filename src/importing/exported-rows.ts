import { z } from 'zod';
import { checkIdentity } from '../auth/core/accounts/identity.js';
import type { Claims } from '../auth/core/claims/claim.js';
import { requireClaims } from '../auth/core/claims/rules.js';
import { requireGroupName, requirePermissions } from '../auth/core/groups/names.js';
import type { Group } from '../auth/core/groups/queries.js';
import { requireData } from '../auth/core/people/account-data.js';
import { requireForeignHash } from '../auth/methods/password/foreign-hashes.js';
import type { Hasher } from '../auth/methods/password/hasher.js';
import { requireGuestName } from '../auth/spaces/fields.js';
import { checkSettings, requireSlug } from '../auth/spaces/settings.js';
import type { Space } from '../auth/spaces/space.js';
import { PosternError } from '../base/errors.js';
import { requireEmail } from '../base/identifiers.js';
import { printable, requireText } from '../base/text.js';
import type { Entry } from './formats/source.js';
import { type AccountRow, checkGroups, type ParticipantRow } from './rows.js';

// An export may have been edited, so each entry is held to the rules that made it.

export type GroupRow = Omit<Group, 'memberCount'> & { line: number; claims?: Claims };
export type SpaceRow = Omit<Space, 'participantCount'> & { line: number };

const text = z.string();
const id = text.regex(/^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/);
const time = z.int().min(0).max(8.64e15);
const answer = z.union([text, z.boolean()]);
const person = {
  id: id.optional(),
  name: text.default(''),
  emailVerified: z.boolean().optional(),
  createdAt: time.optional(),
  lastSignInAt: time.nullish(),
  language: text.regex(/^[a-z\d-]{2,35}$/i).nullish(),
};

const GROUP = z.object({
  name: text,
  description: text.default(''),
  permissions: z.array(text).max(1000).default([]),
  requiresTwoStep: z.boolean().default(false),
  claims: z.unknown().optional(),
});
const SPACE = z.object({
  id,
  slug: text,
  name: text,
  description: text,
  state: z.enum(['draft', 'open', 'closed']),
  capacity: z.number().nullable(),
  details: z.array(z.object({ label: text, value: text })),
  fields: z.array(
    z.object({
      name: text,
      label: text,
      type: z.enum(['text', 'longText', 'checkbox']),
      required: z.boolean().optional(),
      default: answer.optional(),
    }),
  ),
  link: text.nullable(),
  isPrivate: z.boolean(),
  registrationLimit: z.number().nullable(),
  createdAt: time,
});
const ACCOUNT = z.object({
  ...person,
  email: text.nullish(),
  username: text.nullish(),
  givenName: text.nullish(),
  familyName: text.nullish(),
  groups: z.array(text).default([]),
  claims: z.unknown().optional(),
  data: z.unknown().optional(),
  passwordHash: text.nullish(),
  disabledAt: time.nullable().default(null),
  approval: z.enum(['approved', 'unapproved', 'waiting']).optional(),
});
const PARTICIPANT = z.object({
  ...person,
  space: text,
  email: text,
  answers: z.record(text.regex(/^[a-z]\w{0,39}$/i), answer).default({}),
  confirmedAt: time.nullish(),
});

function shaped<Shape extends z.ZodObject>(shape: Shape, { values }: Entry): z.output<Shape> {
  const { data, error } = shape.safeParse(values);
  if (error)
    throw new PosternError('import_value', { field: printable(error.issues[0]?.path.join('.') ?? '', 60) });
  return data;
}

export function exportedGroup(entry: Entry): GroupRow {
  const { name, description, permissions, requiresTwoStep, claims } = shaped(GROUP, entry);
  return {
    line: entry.line,
    name: requireGroupName(name),
    description: requireText(description, { field: 'description', maxLength: 200 }),
    permissions: requirePermissions(permissions),
    requiresTwoStep,
    claims: requireClaims(claims ?? {}),
  };
}

export function exportedSpace(entry: Entry): SpaceRow {
  const { id, slug, createdAt, ...settings } = shaped(SPACE, entry);
  return { line: entry.line, id, slug: requireSlug(slug), createdAt, ...checkSettings(settings) };
}

export function exportedAccount(entry: Entry, hasher: Hasher): AccountRow {
  const { data, ...account } = shaped(ACCOUNT, entry);
  return {
    line: entry.line,
    ...account,
    ...checkIdentity({ ...account, email: account.email ?? '', username: account.username ?? '' }),
    groups: checkGroups(account.groups),
    claims: requireClaims(account.claims ?? {}),
    data: requireData(data),
    passwordHash: requireForeignHash(account.passwordHash ?? '', hasher),
  };
}

/** Answers are kept as they are, also those to fields that the space no longer has. */
export function exportedParticipant(entry: Entry): ParticipantRow & { space: string } {
  const participant = shaped(PARTICIPANT, entry);
  for (const [field, given] of Object.entries(participant.answers)) {
    requireText(String(given), { field, multiline: true, maxLength: 5000 });
  }
  return {
    line: entry.line,
    ...participant,
    space: requireSlug(participant.space),
    email: requireEmail(participant.email),
    name: requireGuestName(participant.name),
  };
}
