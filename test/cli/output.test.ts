import { Command } from 'commander';
import { expect, onTestFinished, test, vi } from 'vitest';
import { JSON_OPTION, printList } from '../../src/cli/output.js';

const PEOPLE = [{ name: 'Annabel', seen: 'never' }];

test.each([
  ['a table', [], PEOPLE, 'NAME     LAST SEEN\nAnnabel  never'],
  ['a sentence when it is empty', [], [], 'There is nobody.'],
  ['its items with --json', ['--json'], PEOPLE, JSON.stringify(PEOPLE, null, 2)],
  ['an empty array with --json', ['--json'], [], '[]'],
])('a list is printed as %s', (_how, args, items, printed) => {
  const log = vi.spyOn(console, 'log').mockImplementation(() => {});
  onTestFinished(() => log.mockRestore());
  const command = new Command().option(...JSON_OPTION).parse(args, { from: 'user' });
  printList(
    command,
    items,
    { NAME: ({ name }) => name, 'LAST SEEN': ({ seen }) => seen },
    'There is nobody.',
  );
  expect(log.mock.calls).toEqual([[printed]]);
});
