import { z } from 'zod';
import { inTurns } from '../../base/job.js';
import type { Logger } from '../../base/logger.js';
import { randomToken } from '../../base/secrets.js';
import { wire } from '../../instance/wiring.js';
import type { Mail } from '../../mail/types.js';
import { checker, oneOf, text } from '../arguments.js';
import { readOptions, startPostern } from '../create.js';
import type { PosternOptions } from '../options.js';
import { checkedPostern, optionsSignature } from '../signatures.js';
import { personFor } from './people.js';
import { startSession } from './sessions.js';
import type { TestMail, TestPerson, TestPostern } from './types.js';

const ONE_TIME_LINK = /https?:\/\/\S+\/[\w-]{43}(?![\w-])/;

const silent = (): void => {};
const ERRORS_ONLY: Logger = {
  debug: silent,
  info: silent,
  warn: silent,
  error: (fields, message) => console.error(message, fields),
};

const checkOptions = checker('createTestPostern', optionsSignature);
const checkMail = checker('mail', { to: text.optional() });
const checkSignIn = checker('signIn', {
  who: z.preprocess(
    (who) => (typeof who === 'string' ? {} : who),
    z.looseObject(
      { kind: oneOf(['account', 'participant']).optional(), email: text.nullish(), username: text.nullish() },
      'an email address, a username or an object',
    ),
  ),
});

/** An app's real options can be passed as they are: they reach no real database, and send no real mail. */
function isolated({ mail, passwords, ...options }: PosternOptions, sent: TestMail[]): PosternOptions {
  const send = async (one: Mail) => sent.push({ ...one, link: ONE_TIME_LINK.exec(one.text)?.[0] });
  return {
    ...options,
    url: options.url ?? 'http://localhost:3000/auth',
    secret: randomToken(),
    databaseUrl: undefined,
    redisUrl: undefined,
    // These hashes never leave memory. The rules for a new password stay as they are.
    passwords: { ...passwords, algorithm: 'argon2id', argon2: { memoryKib: 1024, iterations: 1 } },
    mail: { from: mail?.from, templates: mail?.templates, transport: { send } },
  };
}

/** A new, empty Postern in memory, for an app's tests. It cannot be pointed at an installation. */
export async function createTestPostern(options: PosternOptions = {}): Promise<TestPostern> {
  checkOptions(options);
  const sent: TestMail[] = [];
  const { config, parts } = readOptions(isolated(options, sent));
  const instance = await wire(config, { ...parts, log: options.logger ?? ERRORS_ONLY, isInMemory: true });

  // In turns with the background jobs, or one of them could be holding a mail when a test asks for it.
  const { requests, mail } = instance.work;
  const deliver = inTurns(() => requests().then(() => mail()));
  Object.assign(instance.work, { requests: deliver, mail: deliver });
  const postern = checkedPostern((await startPostern(instance, { isFirst: true })).postern);

  // Tests that sign one new person in at the same time must not both add them.
  const signIn = inTurns(async (who: TestPerson) => {
    checkSignIn(who);
    return startSession(instance, await personFor(postern, who));
  });

  return {
    postern,
    signIn: signIn as TestPostern['signIn'],
    async mail(to) {
      checkMail(to);
      await deliver();
      return sent.filter((one) => to === undefined || one.to === to.toLowerCase());
    },
    settle: () => deliver().then(() => instance.work.events()),
    close: postern.close,
  };
}
