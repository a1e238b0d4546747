import { Hono } from 'hono';
import type { Postern } from 'postern';
import { guards } from 'postern/hono';
import type { Assignment, Exchanges } from './exchanges.js';
import { Facts, Page } from './layout.js';

const NO_RECIPIENT = {
  waiting: 'Names have not been drawn yet. You will get an email when they are.',
  leftOut: 'Names were drawn before you joined. Ask the organiser what to do.',
  alone: 'Everyone else has withdrawn, so there is nobody to give to.',
};

function Recipient({ assignment }: { assignment: Assignment }) {
  if (assignment.state !== 'drawn') return <p class="card">{NO_RECIPIENT[assignment.state]}</p>;
  const { name, answers } = assignment.recipient;
  return (
    <section class="card present">
      {assignment.hasChanged && (
        <p class="notice">The person you drew has withdrawn, so you have someone new.</p>
      )}
      <p class="quiet">You are giving to</p>
      <h2>{name}</h2>
      <p class="ideas">{answers.gift_ideas || 'They have left no gift ideas. Surprise them.'}</p>
    </section>
  );
}

export function guestRoutes(postern: Postern, exchanges: Exchanges) {
  const ofThisExchange = guards(postern).participantOf((c) => c.req.param('id'));

  return new Hono()
    .get('/', (c) =>
      c.html(
        <Page title="Secret Santa, without the hat" menu={<a href="/admin">Organiser</a>}>
          <section class="card">
            <p>To join an exchange, open the link that its organiser shared. You need no password.</p>
            <a class="button" href={postern.url('participantDashboard')}>
              I have already joined
            </a>
          </section>
        </Page>,
      ),
    )
    .get('/participant/exchange/:id', ofThisExchange, async (c) => {
      const { id, space } = c.var.auth.principal;
      const exchange = await postern.spaces.find(space.id);
      if (!exchange) return c.notFound();
      return c.html(
        <Page title={exchange.name} menu={<a href={postern.url('participantDashboard')}>Your dashboard</a>}>
          <Facts exchange={exchange} />
          <Recipient assignment={await exchanges.assignmentOf(space.id, id)} />
        </Page>,
      );
    });
}
