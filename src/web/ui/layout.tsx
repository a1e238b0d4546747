import type { Child } from 'hono/jsx';
import { isMessageKey } from '../../base/messages/catalogue.js';
import type { Element, Parent } from './element.js';
import { LanguagePicker } from './language-picker.js';
import { mailKey } from './mail-words.js';
import { Notice } from './parts.js';
import { useView } from './view.js';

export interface Titled extends Parent {
  title: string;
}

interface Refreshing {
  /** An address to move on to at once. */
  refreshTo?: string | undefined;
  /** Whether a script moves on by other means, where one can run. */
  onlyWithoutScript?: boolean | undefined;
}

export function Document({
  title,
  layout,
  refreshTo,
  onlyWithoutScript,
  children,
}: Titled & Refreshing & { layout: string }): Element {
  const { t, wording, assets, error } = useView();
  const refresh = refreshTo && <meta http-equiv="refresh" content={`0; url=${refreshTo}`} />;
  return (
    <html lang={wording.lang} dir={wording.dir}>
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <meta name="color-scheme" content="light dark" />
        <meta name="robots" content="noindex" />
        {onlyWithoutScript ? <noscript>{refresh}</noscript> : refresh}
        <title>{t(error ? 'page.titleWithError' : 'page.title', { title })}</title>
        <link rel="icon" href={assets.logo.href} />
        <link rel="stylesheet" href={assets.styles.href} />
        {assets.extraStyles && <link rel="stylesheet" href={assets.extraStyles.href} />}
        <script type="module" src={assets.script.href} />
      </head>
      <body class={layout}>{children}</body>
    </html>
  );
}

export function Brand(): Element {
  const { config, assets } = useView();
  return (
    <span class="brand">
      <img src={assets.logo.href} alt="" />
      {config.brand.name}
    </span>
  );
}

/** The query only picks one of the catalogue's notices, so a link cannot put words on the page. */
export function DoneNotice(): Element | null {
  const { t, visit, services } = useView();
  const key = `done.${visit.query.text('done')}`;
  return visit.isSafe && isMessageKey(key) ? <Notice tone="good">{t(mailKey(services, key))}</Notice> : null;
}

function SignOutLink(): Element | null {
  const { t, path, who, visit } = useView();
  const href = path(who?.principal.kind === 'participant' ? 'participantLogout' : 'logout');
  if (!who || visit.pathname === href) return null;
  return (
    <p class="below">
      <a href={href}>{t('action.signOut')}</a>
    </p>
  );
}

interface Card {
  lead?: Child;
  below?: Child;
  signsOut?: boolean;
  /** Such a page has no language picker, since there is no coming back to it. */
  isShownOnce?: boolean;
}

/** One narrow card with one thing to do. `below` is for the quieter ways on. */
export function CardPage({
  title,
  lead,
  below,
  refreshTo,
  onlyWithoutScript,
  signsOut,
  isShownOnce = refreshTo !== undefined,
  children,
}: Titled & Refreshing & Card): Element {
  return (
    <Document title={title} layout="centred" refreshTo={refreshTo} onlyWithoutScript={onlyWithoutScript}>
      <header>
        <Brand />
      </header>
      <main>
        <div class="card">
          <DoneNotice />
          <h1>{title}</h1>
          {lead && <p class="lead">{lead}</p>}
          {children}
        </div>
        {below && <p class="below">{below}</p>}
        {!signsOut && <SignOutLink />}
      </main>
      {!isShownOnce && <LanguagePicker />}
    </Document>
  );
}

export function Heading({ title, lead, children }: Titled & { lead?: Child }): Element {
  return (
    <div class="heading">
      <div>
        <h1>{title}</h1>
        {lead && <p class="lead">{lead}</p>}
      </div>
      {children && <div class="actions">{children}</div>}
    </div>
  );
}

/** A signed-in person's own page. */
export function PersonalPage({
  title,
  lead,
  menu,
  action,
  children,
}: Titled & { lead?: Child; menu: Child; action?: Child }): Element {
  return (
    <Document title={title} layout="personal">
      <header>
        <Brand />
        <div class="actions">{menu}</div>
      </header>
      <main>
        <Heading title={title} lead={lead}>
          {action}
        </Heading>
        <DoneNotice />
        {children}
      </main>
      <LanguagePicker />
    </Document>
  );
}

export function Section({
  title,
  lead,
  action,
  children,
}: Titled & { lead?: Child; action?: Child }): Element {
  return (
    <section class="panel">
      <div class="panel-head">
        <div>
          <h2>{title}</h2>
          {lead && <p class="lead">{lead}</p>}
        </div>
        {action && <div class="actions">{action}</div>}
      </div>
      {children}
    </section>
  );
}
