import { type Clock, DAY_MS, SECOND_MS } from '../base/clock.js';
import { DeliveryFailure } from './delivery-failure.js';
import type { MailTransport } from './types.js';

const TIMEOUT_MS = 20_000;

interface ResendOptions {
  apiKey: string;
  baseUrl: string;
  clock: Clock;
}

function quotaResetAt(name: string, now: number): number {
  const today = new Date(now);
  if (name === 'monthly_quota_exceeded') return Date.UTC(today.getUTCFullYear(), today.getUTCMonth() + 1);
  return name === 'daily_quota_exceeded' ? now - (now % DAY_MS) + DAY_MS : now;
}

/** Resend's error names vary between its own documents, so the status decides, and the name only within 409 and 429. */
async function describeFailure(response: Response, now: number): Promise<DeliveryFailure> {
  const { status, headers } = response;
  const body = (await response.json().catch(() => null)) as { name?: unknown; message?: unknown } | null;
  const name = String(body?.name ?? response.statusText);
  const isTemporary =
    status >= 500 ||
    status === 408 ||
    status === 429 ||
    (status === 409 && name !== 'invalid_idempotent_request');
  return new DeliveryFailure(`Resend answered ${status} ${name}${body?.message ? `: ${body.message}` : ''}`, {
    isPermanent: !isTemporary,
    retryAfterMs: Math.max(
      (Number(headers.get('retry-after')) || 0) * SECOND_MS,
      quotaResetAt(name, now) - now,
    ),
  });
}

export function createResendTransport({ apiKey, baseUrl, clock }: ResendOptions): MailTransport {
  return {
    async send({ id, from, to, subject, text, html }) {
      const response = await fetch(`${baseUrl.replace(/\/+$/, '')}/emails`, {
        method: 'POST',
        headers: {
          Authorization: `Bearer ${apiKey}`,
          'Content-Type': 'application/json',
          'User-Agent': 'postern',
          // A retry has the same key and body, so a lost answer does not become a second mail.
          'Idempotency-Key': id,
        },
        body: JSON.stringify({ from, to: [to], subject, text, html }),
        redirect: 'manual',
        signal: AbortSignal.timeout(TIMEOUT_MS),
      });
      if (!response.ok) throw await describeFailure(response, clock());
      await response.body?.cancel();
    },
  };
}
