import { expect, test } from 'vitest';
import { inStoredTerms } from '../../src/mail/stored-terms.js';

const ADVICE = 'Check that the user in POSTERN_SMTP_URL may send as POSTERN_MAIL_FROM.';
const adviceWith = (source, advice = ADVICE) =>
  inStoredTerms(advice, { config: { mail: {} }, sources: new Map([['mail.smtpUrl', source]]) });

test('advice says where the transport was given', () => {
  expect(adviceWith({ kind: 'variable', name: 'POSTERN_SMTP_URL' })).toBe(ADVICE);
  expect(adviceWith({ kind: 'file', name: '$&.json' })).toBe(
    'Check that the user in mail.smtpUrl (in $&.json) may send as POSTERN_MAIL_FROM.',
  );
  const inCode = adviceWith({ kind: 'code' });
  expect(inCode).toBe(`${ADVICE} POSTERN_SMTP_URL is given in code, as mail.smtpUrl.`);
  // The console's checks reword what the running transport has reworded already.
  expect(adviceWith({ kind: 'code' }, inCode)).toBe(inCode);
});
