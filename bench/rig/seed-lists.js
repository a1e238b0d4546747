import { DAY_MS } from '../../dist/base/clock.js';
import { batchesOf, idOf, personAt } from './people.js';
import { ACTOR, withInstance } from './seed-postern.js';

export const SPACE = 'fair';

/** Gives a seeded database one space with `count` participants, and a sent mail for each. */
export function addLists(settings, count) {
  return withInstance(settings, async ({ db, services }) => {
    const space = await services.spaces.add({ slug: SPACE, name: 'Fair' }, ACTOR);
    const created_at = Date.now() - DAY_MS;
    await db.transaction(async (tx) => {
      for (const people of [...batchesOf(count)].map((batch) => batch.map(personAt))) {
        const participants = people.map(({ email, name }) => ({
          id: idOf(`participant ${email}`),
          space_id: space.id,
          email,
          email_verified: 1,
          name,
          search_text: `${name} ${email}`,
          answers: '{}',
          created_at,
          confirmed_at: created_at,
        }));
        const mails = participants.map(({ id, email }) => ({
          id,
          kind: 'signIn',
          recipient: email,
          status: 'sent',
          priority: 0,
          attempts: 1,
          created_at,
          next_attempt_at: created_at,
          expires_at: created_at + 2 * DAY_MS,
        }));
        await tx.sql.insertInto('participants').values(participants).execute();
        await tx.sql.insertInto('outbox').values(mails).execute();
      }
    });
  });
}
