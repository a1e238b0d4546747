import { encode } from 'uqr';
import type { Element } from './element.js';
import { Copyable } from './parts.js';
import { useView } from './view.js';

/** Drawn in the page, so a secret in it is never a request of its own. Always dark on light, as scanners expect. */
export function QrCode({ text, label }: { text: string; label: string }): Element {
  const { data, size } = encode(text, { ecc: 'M', border: 3 });
  const modules = data.flatMap((row, y) => row.map((isDark, x) => (isDark ? `M${x} ${y}h1v1h-1z` : '')));
  return (
    <svg
      class="qr-code"
      viewBox={`0 0 ${size} ${size}`}
      role="img"
      aria-label={label}
      shape-rendering="crispEdges"
    >
      <rect width={size} height={size} fill="#fff" />
      <path d={modules.join('')} fill="#000" />
    </svg>
  );
}

export function SharedLink({ label, url }: { label: string; url: string }): Element {
  return (
    <div class="shared">
      <QrCode text={url} label={useView().t('value.qrCode')} />
      <Copyable label={label} value={url} />
    </div>
  );
}
