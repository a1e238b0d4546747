import type { Source } from './origin.js';
import { type Setting, settings } from './settings.js';

/** `brand.logo` is a path in the settings, and the image itself in the database. */
export const LOGO = 'brand.logo';
/** The two are one choice. Giving either locks both. */
export const TRANSPORTS = ['mail.smtpUrl', 'mail.resendApiKey'];

/**
 * What the console can store, besides each switch under `methods`. These change while Postern runs, so a service
 * reads them from `config` at each use. Routes may keep them, since they are built again after a change.
 */
const NAMES = [
  'brand.name',
  'brand.accent',
  LOGO,
  'languages',
  'mail.from',
  ...TRANSPORTS,
  'signUp.mode',
  'signUp.domains',
  'signUp.groups',
  'twoStep.requiredOfAdmins',
  'twoStep.securityKeys',
];

export const STORABLE: ReadonlyMap<string, Setting> = new Map(
  settings
    .map((setting) => [setting.path.join('.'), setting] as const)
    .filter(([name]) => NAMES.includes(name) || name.startsWith('methods.')),
);

export type Locks = ReadonlyMap<string, Source>;

/** A value from a variable, the file or code wins over a stored one. */
export function locksOf(sources: ReadonlyMap<string, Source>, hasHostTransport = false): Locks {
  const transport: Source | undefined = hasHostTransport
    ? { kind: 'code' }
    : TRANSPORTS.map((name) => sources.get(name)).find(Boolean);
  return new Map([...sources, ...(transport ? TRANSPORTS.map((name) => [name, transport] as const) : [])]);
}
