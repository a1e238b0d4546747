import { createHmac } from 'node:crypto';

export const STEP_MS = 30_000;

/** What an authenticator app shows. It shares no code with the server. */
export function codeAt(seed, now) {
  const bits = [...seed].map((letter) =>
    'ABCDEFGHIJKLMNOPQRSTUVWXYZ234567'.indexOf(letter).toString(2).padStart(5, '0'),
  );
  const key = Buffer.from(
    bits
      .join('')
      .match(/.{8}/g)
      .map((byte) => Number.parseInt(byte, 2)),
  );
  const step = Buffer.alloc(8);
  step.writeBigUInt64BE(BigInt(Math.floor(now / STEP_MS)));
  const mac = createHmac('sha1', key).update(step).digest();
  return String((mac.readUInt32BE(mac[19] & 15) & 0x7fffffff) % 1e6).padStart(6, '0');
}

export const seedIn = ({ text }) => /(?:[A-Z2-7]{4} ){7}[A-Z2-7]{4}/.exec(text)?.[0].replaceAll(' ', '');

export const recoveryCodesIn = (text) => text.match(/\b\w{6}-\w{6}-\w{6}-\w{6}\b/g) ?? [];

/** Enrols on the page at `path`. `nextCode` moves the clock on to a code that has not been used. */
export async function enrol(site, browser, path = '/account/two-step') {
  const seed = seedIn(await browser.get(path));
  const nextCode = () => codeAt(seed, site.advance(STEP_MS));
  const answer = await browser.submit(path, { code: nextCode() });
  if (answer.status !== 200) throw new Error(`Enrolment failed: ${answer.status} ${answer.text}`);
  return { seed, nextCode, recoveryCodes: recoveryCodesIn(answer.text), answer };
}
