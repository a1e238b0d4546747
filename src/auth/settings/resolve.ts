import type { Tree } from '../../base/config/json.js';
import { valueAt } from '../../base/config/origin.js';
import { conflicts } from '../../base/config/parse.js';
import type { Config } from '../../base/config/schema.js';
import { LOGO, type Locks, STORABLE } from '../../base/config/storable.js';
import { rootMessage } from '../../base/errors.js';
import { type Image, readImage } from '../../base/image.js';
import { requireGroupNames } from '../core/groups/names.js';
import type { Stored } from './queries.js';

/** The operator's settings, with the stored ones in the places that those leave open. */
export interface Resolved {
  config: Config;
  logo: Image | undefined;
  /** The names whose stored values are in force. */
  stored: Set<string>;
  /** Why a stored value is left out, by its name. No reason repeats a secret. */
  problems: Map<string, string>;
}

const sentence = (text: string): string =>
  text.replace(/^./, (first) => first.toUpperCase()).replace(/\.?$/, '.');

function withValue(tree: Tree, [key = '', ...rest]: string[], value: unknown): Tree {
  return { ...tree, [key]: rest.length === 0 ? value : withValue(tree[key] as Tree, rest, value) };
}

/** Throws the reason if the value is invalid, alone or beside the others. */
function withStored(config: Config, name: string, value: unknown): Config {
  const setting = STORABLE.get(name);
  if (setting === undefined) throw new Error('This version stores no such setting');
  const { data, error } = setting.schema.safeParse(value);
  if (error) throw new Error(error.issues[0]?.message);
  const next = withValue(config, setting.path, data) as Config;
  if (name === 'signUp.groups') requireGroupNames(next.signUp.groups);
  const [conflict] = conflicts(next, {});
  if (conflict) throw new Error(conflict.replace(/^methods: /, ''));
  return next;
}

/** It never throws: a value that was valid when it was stored may not be under another version or other variables. */
export function resolve(given: Config, locks: Locks, stored: Stored): Resolved {
  const resolved: Resolved = { config: given, logo: undefined, stored: new Set(), problems: new Map() };
  // What is switched off comes last, so that one method can be exchanged for another.
  const entries = [...stored].sort(([, a], [, b]) => Number(a === false) - Number(b === false));
  for (const [name, value] of entries.filter(([name]) => !(STORABLE.has(name) && locks.has(name)))) {
    try {
      if (name === LOGO)
        resolved.logo = readImage(Buffer.from(String(valueAt(value, ['base64'])), 'base64'), 'logo');
      else resolved.config = withStored(resolved.config, name, value);
      resolved.stored.add(name);
    } catch (error) {
      resolved.problems.set(name, sentence(rootMessage(error)));
    }
  }
  // Without its list of domains, sign-up would be open to more people than anyone chose.
  if (
    resolved.problems.has('signUp.domains') &&
    resolved.config.signUp.mode === 'open' &&
    !locks.has('signUp.mode')
  ) {
    resolved.config = withStored(resolved.config, 'signUp.mode', 'closed');
    resolved.problems.set('signUp.mode', 'Sign-up stays closed until its list of domains is valid.');
  }
  return resolved;
}

export function describeProblem([name, reason]: [string, string]): string {
  return `The stored setting ${name} is ignored. ${reason} Change it in the console, or run "postern settings reset ${name}".`;
}
