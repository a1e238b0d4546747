import { type Command, InvalidArgumentError } from 'commander';
import { parseDefault } from '../auth/spaces/fields.js';
import { parseDetail } from '../auth/spaces/settings.js';
import type { SpaceField, SpaceSettings } from '../auth/spaces/space.js';
import { parseCount } from '../base/text.js';
import { collect, JSON_OPTION } from './output.js';

interface SpaceOptions {
  name?: string;
  description?: string;
  capacity?: string;
  registrationLimit?: string;
  link?: string;
  private?: boolean;
  detail?: string[];
  field?: SpaceField[];
}

const FIELD_HELP = `
A field is its key, then any of label=, type= (text, longText, checkbox), default= and required:
  --field 'ideas; label=Gift ideas; type=longText; required'
  --field 'reminders; label=Send me reminders; type=checkbox; default=yes'
An empty value, as in --capacity '' or --field '', means none.`;

function collectField(spec: string, earlier: SpaceField[] = []): SpaceField[] {
  const [name = '', ...parts] = spec.split(';').map((part) => part.trim());
  if (spec.trim() === '') return earlier;
  const given = new Map<string, string>();
  for (const part of parts.filter(Boolean)) {
    const [, key, value = ''] =
      /^(label|type|default)\s*=\s*(.*)$/s.exec(part) ?? /^(required)$/.exec(part) ?? [];
    if (key === undefined)
      throw new InvalidArgumentError(`"${part}" is not label=, type=, default= or required.`);
    given.set(key, value);
  }
  const type = (given.get('type') ?? 'text') as SpaceField['type'];
  const field = { name, type, label: given.get('label') ?? name, required: given.has('required') };
  return [...earlier, { ...field, default: parseDefault(type, given.get('default') ?? '') }];
}

export function withSpaceOptions(command: Command): Command {
  return command
    .option('--description <text>', 'shown under the name')
    .option('--capacity <number>', 'the most participants')
    .option('--detail <text>', 'a fact to show, such as "Date: 24 December"; may be repeated', collect)
    .option('--field <field>', 'a question on the form; may be repeated', collectField)
    .option('--link <url>', 'where the dashboard links to')
    .option(
      '--registration-limit <number>',
      'registrations an hour from one IP address, for guests who share one',
    )
    .option('--private', 'hide who has registered')
    .option(...JSON_OPTION)
    .addHelpText('after', FIELD_HELP);
}

export function settingsOf(command: Command): Partial<SpaceSettings> {
  const options = command.opts<SpaceOptions>();
  const count = (typed: string | undefined): number | null | undefined =>
    typed === undefined ? undefined : parseCount(typed);
  return {
    name: options.name,
    description: options.description,
    capacity: count(options.capacity),
    registrationLimit: count(options.registrationLimit),
    link: options.link,
    isPrivate: options.private,
    details: options.detail?.filter(Boolean).map(parseDetail),
    fields: options.field,
  };
}
