import fc from 'fast-check';
import {
  ACCOUNT_CHANGES,
  COMMON_CHANGES,
  enable,
  GUEST_CHANGES,
  join,
  restoreGroups,
} from './model-changes.js';
import { GRANTS } from './model-grants.js';
import { CACHED, probe } from './model-probes.js';
import { createWorld, installPair } from './model-world.js';

export const CHANGES = { ...ACCOUNT_CHANGES, ...GUEST_CHANGES, ...COMMON_CHANGES };
const ROLES = ['ann', 'bob', 'guest'];
const MAX_ROUNDS = 6;

/** A credential works that the model forbids, or the other way round. */
export class Disagreement extends Error {}

function rolesFor(change) {
  if (change in ACCOUNT_CHANGES) return ['ann', 'bob'];
  return change in GUEST_CHANGES ? ['guest'] : ROLES;
}

/** In a round, one person gathers credentials and then one change is made. `dice` seeds every other choice. */
const roundOf = (change) =>
  fc.record({
    who: fc.constantFrom(...rolesFor(change)),
    grants: fc.shuffledSubarray(Object.keys(GRANTS)),
    change: fc.constant(change),
    dice: fc.noShrink(fc.integer({ min: 1, max: 2 ** 31 - 2 })),
  });

const histories = fc.array(fc.oneof(...Object.keys(CHANGES).map(roundOf)), {
  minLength: 1,
  maxLength: MAX_ROUNDS,
});

/** The Park-Miller generator. */
function picker(dice) {
  let state = dice;
  return (choices) => {
    state = (state * 48_271) % (2 ** 31 - 1);
    return choices[state % choices.length];
  };
}

async function compare(world, credentials, seen) {
  for (const credential of credentials) {
    const shouldWork = world.model.works(credential);
    const { kind, step } = credential;
    const instance = world.pick([0, 1]);
    for (const asked of CACHED.includes(kind) ? [instance, 1 - instance] : [instance]) {
      world.site.choose(asked);
      if ((await probe(world, credential, shouldWork)) === shouldWork) continue;
      const verdict = shouldWork ? 'should work, and does not' : 'should not work, and does';
      throw new Disagreement(`The ${kind} from step ${step} ${verdict}.\n${world.story.join('\n')}`);
    }
    credential.didWork = shouldWork;
    seen.add(`${kind} ${shouldWork ? 'works' : 'fails'}`);
  }
}

/**
 * So that every change meets caches that hold what it may end. A check that notes activity is not kept, so those come
 * first. An entry that is older than news of its grant would be dropped with no change at all, so the news comes next.
 */
async function warmCaches(world) {
  const live = world.model.credentials.filter((one) => CACHED.includes(one.kind) && world.model.works(one));
  for (const instance of [0, 1, 0]) {
    world.site.choose(instance);
    await world.site.services.catchUp();
    await Promise.all(live.map((credential) => probe(world, credential, true)));
  }
}

async function play(site, history, seen) {
  const world = await createWorld(site);
  const { model, people, story } = world;
  for (const role of ROLES) await join(world, role);

  async function step(who, name, { when, run }) {
    if (when && !when(world, people[who])) return;
    const instance = world.pick([0, 1]);
    site.choose(instance);
    story.push(`${story.length + 1}. ${who} ${name} (instance ${instance + 1})`);
    await run(world, people[who]);
    seen.add(name);
  }

  async function comeBack(who) {
    if (people[who].isGone) await step(who, 'is added again', { run: () => join(world, who) });
    if (people[who].isDisabled) await step(who, 'is enabled', { run: enable });
  }

  for (const { who, grants, change, dice } of history) {
    world.pick = picker(dice);
    const { prepare } = CHANGES[change];
    await comeBack(who);
    if (prepare) await step(who, `gets ready for: ${change}`, { run: prepare });
    for (const grant of grants) await step(who, grant, GRANTS[grant]);
    await warmCaches(world);
    await step(who, change, CHANGES[change]);
    // One that has been seen to fail waits for the last comparison, which keeps long histories quick.
    const undecided = model.credentials.filter((one) => one.didWork !== false || model.works(one));
    await compare(world, undecided, seen);
  }

  // With every ending undone that can be, nothing may have come back.
  for (const who of ROLES) await comeBack(who);
  for (const who of ['ann', 'bob']) await step(who, 'gets every group back', { run: restoreGroups });
  await compare(world, model.credentials, seen);
}

/**
 * Plays random histories on two instances that share `database`, which is a kind of store or its settings.
 * It returns fast-check's details of the run, and `seen`: the steps that were taken and the answers that were had.
 */
export async function explore(database, parameters) {
  const site = await installPair(database);
  const seen = new Set();
  const property = fc.asyncProperty(histories, (history) => play(site, history, seen));
  return { details: await fc.check(property, { unbiased: true, ...parameters }), seen };
}
