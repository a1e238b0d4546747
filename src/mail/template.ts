import { randomInt } from 'node:crypto';
import { html } from 'hono/html';
import { legibleOn, textOn, WHITE } from '../base/colour.js';
import type { Config } from '../base/config/schema.js';
import { isolate, marksForIsolates } from '../base/languages/phrasing.js';
import { isMessageKey } from '../base/messages/catalogue.js';
import type { Wording } from '../base/wording.js';
import type { MailContent, MailFacts } from './types.js';

const REFERENCE_ALPHABET = 'BCDFGHJKMNPQRSTVWXZ23456789';

interface Words {
  site: string;
  heading: string;
  body: string;
  details: NonNullable<MailFacts['details']>;
  link: { url: string; action: string; lifetime: string; fallback: string } | undefined;
  notYou: string;
  footer: string;
}

/** Makes each subject different, so that mail programs neither thread two links nor fold one away. */
function newReference(): string {
  return Array.from({ length: 4 }, () => REFERENCE_ALPHABET[randomInt(REFERENCE_ALPHABET.length)]).join('');
}

function asText({ heading, body, details, link, notYou, footer }: Words): string {
  const table = details.map(({ label, value }) => `${label}: ${value}`).join('\n');
  return `${[heading, body, table, link?.url, link?.lifetime, notYou, footer].filter(Boolean).join('\n\n')}\n`;
}

function asHtml(
  { site, heading, body, details, link, notYou, footer }: Words,
  { brand }: Config,
  { lang, dir }: Wording,
): string {
  // Mail programs drop the attributes of <html> and <body>, so the direction is on the elements inside.
  const isRtl = dir === 'rtl';
  const direction = isRtl ? html` dir="rtl"` : '';
  const gap = isRtl ? '4px 0 4px 24px' : '4px 24px 4px 0';
  const quiet = 'margin:16px 0 0;font-size:14px;color:#555f5c';
  const rows = details.map(
    ({ label, value }) =>
      html`<tr><td style="padding:${gap};color:#555f5c">${label}</td><td style="padding:4px 0">${value}</td></tr>`,
  );
  const action =
    link &&
    html`<p style="margin:24px 0"><a href="${link.url}" style="display:inline-block;padding:12px 24px;border-radius:8px;background:${brand.accent};color:${textOn(brand.accent)};font-weight:600;text-decoration:none">${link.action}</a></p>
<p style="margin:0">${link.lifetime}</p>
<p style="${quiet}">${link.fallback}<br><a href="${link.url}"${isRtl ? html` dir="ltr"` : ''} style="color:${legibleOn(WHITE, brand.accent)};word-break:break-all">${link.url}</a></p>`;

  return html`<!doctype html>
<html lang="${lang}"${direction}>
<head><meta charset="utf-8"><meta name="viewport" content="width=device-width,initial-scale=1"><title>${heading}</title></head>
<body style="margin:0;padding:24px 12px;background:#f4f6f5;color:#1a211f;font:16px/1.5 system-ui,-apple-system,'Segoe UI',Roboto,sans-serif">
<div${direction} style="max-width:480px;margin:0 auto;padding:32px;border:1px solid #dde2e0;border-radius:12px;background:#ffffff">
<p style="margin:0 0 24px;font-weight:600;color:#555f5c">${site}</p>
<h1 style="margin:0 0 12px;font-size:22px;line-height:1.3">${heading}</h1>
<p style="margin:0">${body}</p>
${rows.length > 0 && html`<table role="presentation" style="margin:16px 0 0;border-collapse:collapse">${rows}</table>`}
${action}
<p style="${quiet}">${notYou}</p>
</div>
<p${direction} style="${quiet};text-align:center">${footer}</p>
</body>
</html>
`.toString();
}

/** The standard mail: one layout, in plain text and in HTML, worded by the catalogue. */
export function writeMail(facts: MailFacts, now: number, config: Config, wording: Wording): MailContent {
  const { t } = wording;
  const { kind, link, details = [] } = facts;
  const values = { ...facts.values, email: facts.to };
  const url = link?.url ?? facts.pageUrl;
  const reference = newReference();
  const actionKey = `mail.${kind}.action`;
  const words: Words = {
    site: config.brand.name,
    heading: t(`mail.${kind}.subject`, values),
    body: t(`mail.${kind}.body`, values),
    details:
      wording.dir === 'rtl'
        ? details.map(({ label, value }) => ({ label: isolate(label), value: isolate(value) }))
        : details,
    link:
      url === undefined
        ? undefined
        : {
            url,
            action: isMessageKey(actionKey) ? t(actionKey, values) : url,
            lifetime: link ? t('mail.lifetime', { lifetime: wording.duration(link.lifetimeMs) }) : '',
            fallback: t('mail.fallback'),
          },
    notYou: t(`mail.${kind}.notYou`, values),
    footer: t('mail.footer', { time: wording.dateTime(now), reference }),
  };
  const subject = t('mail.subject', { subject: words.heading, reference });
  return {
    subject: wording.dir === 'rtl' ? marksForIsolates(subject) : subject,
    text: asText(words),
    html: asHtml(words, config, wording),
  };
}
