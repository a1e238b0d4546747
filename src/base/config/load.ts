import { dirname, resolve } from 'node:path';
import { cannotStart, rootMessage } from '../errors.js';
import { readTextFile } from '../text-file.js';
import { type Environment, parseConfig } from './parse.js';
import type { Config } from './schema.js';
import { type Setting, settings } from './settings.js';

type Tree = Record<string, unknown>;

const BOOLEANS = new Map([
  ...['true', '1', 'yes', 'on'].map((word) => [word, true] as const),
  ...['false', '0', 'no', 'off'].map((word) => [word, false] as const),
]);

function isTree(value: unknown): value is Tree {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function parseJson(text: string, source: string): Tree {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    // The parser's own message quotes the text around the fault, which may be a secret.
    const position = /position (\d+)/.exec(rootMessage(error))?.[1];
    const place = position ? ` at line ${text.slice(0, Number(position)).split('\n').length}` : '';
    throw cannotStart(
      `${source} is not valid JSON${place}. Use straight double quotes, no comments and no comma before a closing bracket.`,
    );
  }
  if (!isTree(value)) throw cannotStart(`${source} must be one JSON object, in { and }.`);
  return value;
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

function readConfigFile(file: string): Tree {
  const tree = parseJson(readTextFile(file, '--config'), file);
  for (const { path } of settings.filter((setting) => setting.isPath)) {
    update(tree, path, (value) =>
      typeof value === 'string' && value ? resolve(dirname(file), value) : value,
    );
  }
  return tree;
}

function readVariable(setting: Setting, environment: Environment): string | undefined {
  const { fileVariable } = setting;
  const direct = environment[setting.variable]?.trim() || undefined;
  const file = fileVariable && environment[fileVariable];
  if (!fileVariable || !file) return direct;
  if (direct) throw cannotStart(`${setting.variable} and ${fileVariable} are both set. Keep one.`);
  const content = readTextFile(file, fileVariable).trim();
  if (content === '') throw cannotStart(`${fileVariable}: ${file} is empty. Put the value in it.`);
  return content;
}

/** Text that does not convert is passed on as it is, for the schema to refuse with the fix. */
function convert(text: string, { type, variable }: Setting): unknown {
  switch (type) {
    case 'number':
      return /^\d+$/.test(text) ? Number(text) : text;
    case 'boolean':
      return BOOLEANS.get(text.toLowerCase()) ?? text;
    case 'list':
      return text.split(/[\s,]+/).filter(Boolean);
    case 'table':
      return parseJson(text, variable);
    case 'text':
      return text;
  }
}

/** The server's settings: the defaults, then the JSON file, then the environment. */
export function loadConfig(
  file: string | undefined,
  environment: Environment = process.env,
): { config: Config; unknownVariables: string[] } {
  const tree = file === undefined ? {} : readConfigFile(file);
  for (const setting of settings) {
    const text = readVariable(setting, environment);
    if (text !== undefined) update(tree, setting.path, () => convert(text, setting));
  }
  // These only earn a warning, since Kubernetes sets POSTERN_PORT and the like for a service of that name.
  const known = new Set(settings.flatMap((setting) => [setting.variable, setting.fileVariable]));
  const unknownVariables = Object.keys(environment).filter(
    (name) => name.startsWith('POSTERN_') && !known.has(name),
  );
  return { config: parseConfig(tree, environment), unknownVariables };
}
