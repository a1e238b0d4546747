import { existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { readTextFile } from '../text-file.js';
import { expandHome, unwrap } from './as-meant.js';
import { isTree, parseSettings, type Tree } from './json.js';
import { noteOrigin, type Source, sourcesIn } from './origin.js';
import { type Environment, parseConfig } from './parse.js';
import type { Config } from './schema.js';
import { settings } from './settings.js';
import { describeUnknownVariable, readVariable, unknownVariablesIn } from './variables.js';

export interface Loaded {
  config: Config;
  /** What was ignored, or may not have been read as it was meant. */
  warnings: string[];
  /** The dotted names of the values that come from the Settings page, once those are laid under the others. */
  stored?: ReadonlySet<string>;
  /** Where the others were given, which `config` no longer tells by then. */
  sources?: ReadonlyMap<string, Source>;
}

/** Replaces the value at a setting's path. A group of the wrong type is left for the schema to name. */
function update(tree: Tree, [key = '', ...rest]: string[], change: (current: unknown) => unknown): void {
  if (rest.length === 0) {
    tree[key] = change(tree[key]);
    return;
  }
  tree[key] ??= {};
  const group = tree[key];
  if (isTree(group)) update(group, rest, change);
}

/** What exists under the name as it stands may hold an installation, so that comes first. */
function resolveFrom(folder: string, path: string): string {
  const literal = resolve(folder, path);
  return existsSync(literal) ? literal : resolve(folder, expandHome(unwrap(path)));
}

function readConfigFile(file: string): Tree {
  const tree = parseSettings(readTextFile(file, '--config'), file);
  for (const { path } of settings.filter((setting) => setting.isPath)) {
    update(tree, path, (value) =>
      typeof value === 'string' && value ? resolveFrom(dirname(file), value) : value,
    );
  }
  return tree;
}

/** The server's settings: the defaults, then the JSON file, then the environment. */
export function loadConfig(file: string | undefined, environment: Environment = process.env): Loaded {
  const tree = file === undefined ? {} : readConfigFile(file);
  const sources = sourcesIn(tree, { kind: 'file', name: file ?? '' });
  const warnings = unknownVariablesIn(environment).map(describeUnknownVariable);
  for (const setting of settings) {
    const value = readVariable(setting, environment, (message) => warnings.push(message));
    if (value === undefined) continue;
    update(tree, setting.path, () => value);
    const { variable, fileVariable } = setting;
    const name = fileVariable && environment[fileVariable]?.trim() ? fileVariable : variable;
    sources.set(setting.path.join('.'), { kind: 'variable', name });
  }
  const config = parseConfig(tree, environment);
  noteOrigin(config, { sources, warnings });
  return { config, warnings };
}
