import type { Child } from 'hono/jsx';
import type { Element, Parent } from './element.js';
import { useView } from './view.js';

export type Tone = 'good' | 'warning' | 'bad' | 'plain';

export function Notice({ tone, action, children }: Parent & { tone: Tone; action?: Child }): Element {
  return (
    <div class={`notice ${tone}`} role={tone === 'bad' ? 'alert' : 'status'}>
      <p>{children}</p>
      {action}
    </div>
  );
}

export function Badge({ tone = 'plain', children }: Parent & { tone?: Tone }): Element {
  return <span class={`badge ${tone}`}>{children}</span>;
}

export function Badges({ names }: { names: string[] }): Element {
  if (names.length === 0) return <None />;
  return (
    <span class="badges">
      {names.map((name) => (
        <Badge>{name}</Badge>
      ))}
    </span>
  );
}

export function None(): Element {
  return <span class="quiet">{useView().t('value.none')}</span>;
}

/** "5 minutes ago", with the exact time on hover. */
export function Time({ at }: { at: number | null }): Element {
  const { t, wording, clock } = useView();
  if (at === null) return <span class="quiet">{t('value.never')}</span>;
  return (
    <time datetime={new Date(at).toISOString()} title={wording.dateTime(at)}>
      {wording.relative(at - clock())}
    </time>
  );
}

/** A line with a smaller one under it. */
export function Stacked({ note, children }: Parent & { note?: Child }): Element {
  return (
    <span class="stacked">
      <span>{children}</span>
      {note && <small>{note}</small>}
    </span>
  );
}

export function Facts({ children }: Parent): Element {
  return <dl class="facts">{children}</dl>;
}

export function Fact({ label, action, children }: Parent & { label: string; action?: Child }): Element {
  return (
    <div>
      <dt>{label}</dt>
      <dd>{children || <None />}</dd>
      {action && <dd class="fact-action">{action}</dd>}
    </div>
  );
}

/** It appears only where a script can make it work. */
export function CopyButton({ target }: { target: string }): Element {
  const { t } = useView();
  return (
    <button
      type="button"
      class="button"
      data-copy={target}
      data-copied={t('action.copied')}
      aria-live="polite"
      hidden
    >
      {t('action.copy')}
    </button>
  );
}

/** A link or a secret to pass on. */
export function Copyable({
  label,
  value,
  id = 'copyable',
}: {
  label: string;
  value: string;
  id?: string;
}): Element {
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <div class="copyable">
        <input id={id} type="text" readonly value={value} />
        <CopyButton target={id} />
      </div>
    </div>
  );
}
