import { hash } from 'node:crypto';
import { PosternError } from '../../base/errors.js';
import type { Visit } from '../http/visit.js';
import type { Element } from '../ui/element.js';

// An edit form sends back every setting. Left open, it would silently undo what someone changed meanwhile,
// such as taking a person out of a group. So it says what it was opened on.

const FIELD = 'opened_on';
/** What changes by itself, and no form sets. */
const VOLATILE = ['lastSignInAt', 'participantCount', 'memberCount'];

function versionOf(thing: object): string {
  return hash(
    'sha256',
    JSON.stringify(thing, (key, value) => (VOLATILE.includes(key) ? undefined : value)),
    'hex',
  );
}

export function OpenedOn({ thing }: { thing: object }): Element {
  return <input type="hidden" name={FIELD} value={versionOf(thing)} />;
}

export function refuseIfChanged({ form }: Visit, thing: object): void {
  if (![versionOf(thing), ''].includes(form.text(FIELD))) throw new PosternError('changed_meanwhile');
}
