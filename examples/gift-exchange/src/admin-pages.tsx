import type { Participant, Space } from 'postern';
import { MIN_GUESTS, type NewExchange } from './exchanges.js';
import { Facts, Form } from './layout.js';

export interface Problem {
  field: string;
  message: string;
}

const FIELDS = [
  { name: 'name', label: 'Name', type: 'text' },
  { name: 'slug', label: 'Short name for its link, such as office-party', type: 'text' },
  { name: 'date', label: 'Date', type: 'date' },
  { name: 'budget', label: 'Budget', type: 'text' },
  { name: 'capacity', label: 'Capacity', type: 'number', min: MIN_GUESTS },
] as const;

export function ExchangeList({ all, isDrawn }: { all: Space[]; isDrawn: (exchange: Space) => boolean }) {
  return (
    <>
      {all.length === 0 && <p class="card">There are none yet. Create one, and share its link.</p>}
      {all.map((exchange) => (
        <section class="card">
          <div class="row">
            <h2>
              <a href={`/admin/exchange/${exchange.slug}`}>{exchange.name}</a>
            </h2>
            <span class="tag">{isDrawn(exchange) ? 'drawn' : exchange.state}</span>
          </div>
          <Facts exchange={exchange} />
        </section>
      ))}
      <a class="button" href="/admin/exchange/new">
        New exchange
      </a>
    </>
  );
}

export function NewExchangeForm(props: { csrfToken: string; typed?: NewExchange; problem?: Problem }) {
  const { csrfToken, typed, problem } = props;
  return (
    <div class="card">
      <Form action="/admin/exchange/new" csrfToken={csrfToken}>
        {FIELDS.map(({ label, ...input }) => (
          <label>
            {label}
            {problem?.field === input.name && <span class="problem">{problem.message}</span>}
            <input
              {...input}
              value={typed?.[input.name]}
              required
              autofocus={problem?.field === input.name}
            />
          </label>
        ))}
        <button class="button" type="submit">
          Create exchange
        </button>
      </Form>
    </div>
  );
}

interface ExchangeProps {
  exchange: Space;
  guests: Participant[];
  link: string;
  isDrawn: boolean;
  hasReminded: boolean;
  csrfToken: string;
}

function Draw({ exchange, guests, isDrawn, hasReminded, csrfToken }: ExchangeProps) {
  if (isDrawn) {
    return (
      <Form action={`/admin/exchange/${exchange.slug}/remind`} csrfToken={csrfToken}>
        <p>Names have been drawn. Each guest sees only their own recipient.</p>
        {hasReminded && <p class="notice">Everyone who wants reminders has been sent their link.</p>}
        <button class="button" type="submit">
          Send reminders
        </button>
      </Form>
    );
  }
  if (guests.length < MIN_GUESTS) return <p>The draw needs at least {MIN_GUESTS} guests.</p>;
  return (
    <Form action={`/admin/exchange/${exchange.slug}/draw`} csrfToken={csrfToken}>
      <p>This closes registration and emails every guest, confirmed or not.</p>
      <label class="tick">
        <input type="checkbox" required /> Everyone is here. The draw cannot be undone.
      </label>
      <button class="button" type="submit">
        Draw names
      </button>
    </Form>
  );
}

export function ExchangePage(props: ExchangeProps) {
  const { exchange, guests, link } = props;
  return (
    <>
      <Facts exchange={exchange} />
      {exchange.state === 'open' && (
        <section class="card">
          <h2>Link to share</h2>
          <a href={link}>{link}</a>
        </section>
      )}
      <section class="card">
        <div class="row">
          <h2>Guests</h2>
          <a href={`/console/spaces/${exchange.slug}`}>Manage</a>
        </div>
        {guests.length === 0 && <p>Nobody has joined yet.</p>}
        {guests.map(({ name, email, confirmedAt }) => (
          <div class="row">
            <p>
              {name} <small class="quiet">{email}</small>
            </p>
            <span class="tag">{confirmedAt ? 'confirmed' : 'not confirmed'}</span>
          </div>
        ))}
      </section>
      <section class="card">
        <h2>The draw</h2>
        <Draw {...props} />
      </section>
    </>
  );
}
