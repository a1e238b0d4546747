import { expect, test } from 'vitest';
import { COMMAND, install, linkIn } from '../support/installation.js';

const IDEAS = { name: 'ideas', label: 'Ideas', type: 'text' };

async function privateSpace() {
  const installation = await install();
  const { services, visitor, deliver } = installation;
  const space = await services.spaces.add(
    { slug: 'club', name: 'Club', state: 'open', isPrivate: true, fields: [IDEAS] },
    COMMAND,
  );
  return {
    ...installation,
    space,
    async register(name) {
      await visitor().submit('/spaces/club/register', {
        name,
        email: 'ann@example.com',
        ideas: `from ${name}`,
      });
      return linkIn((await deliver())[0]);
    },
    stored: () => services.participants.getByEmail(space.id, 'ann@example.com'),
  };
}

test('in a private space the link that is used decides whose answers count, until the address is confirmed', async () => {
  const { register, visitor, stored } = await privateSpace();
  await register('Stranger');
  await visitor().submit(await register('Ann'));
  await visitor().submit(await register('Stranger again'));
  expect(await stored()).toMatchObject({ name: 'Ann', answers: { ideas: 'from Ann' } });
});

test('changing only a name invents no answer to a field added since', async () => {
  const { register, services, stored } = await privateSpace();
  await register('Ann');
  const consent = { name: 'consent', label: 'Consent', type: 'checkbox', default: true };
  await services.spaces.update('club', { fields: [IDEAS, consent] }, COMMAND);
  await services.participants.update((await stored()).id, { name: 'Anne' }, COMMAND);
  expect((await stored()).answers).toEqual({ ideas: 'from Ann' });
});

test('removing a space tells the host of each participant', async () => {
  const { register, services, emitter } = await privateSpace();
  await register('Ann');
  const removed = [];
  emitter.on('removed', ({ participant }) => removed.push(participant.email));
  await services.spaces.remove('club', COMMAND);
  await expect.poll(() => removed).toEqual(['ann@example.com']);
});
