import type { Config } from '../../base/config/schema.js';
import { type ErrorCode, PosternError } from '../../base/errors.js';
import type { WorkQueue } from '../../base/work-queue.js';
import type { Identity } from '../accounts/queries.js';
import type { Hasher } from './hasher.js';
import type { StrengthMeter } from './strength.js';

const REASONS: Record<string, ErrorCode> = {
  straightRow: 'password_pattern',
  keyPattern: 'password_pattern',
  sequences: 'password_pattern',
  simpleRepeat: 'password_repeats',
  extendedRepeat: 'password_repeats',
  topTen: 'password_common',
  topHundred: 'password_common',
  common: 'password_common',
  similarToCommon: 'password_common',
  userInputs: 'password_personal',
};

interface Dependencies {
  config: Config;
  hasher: Hasher;
  hashing: WorkQueue;
  strength: StrengthMeter;
}

type Owner = Pick<Identity, 'email' | 'name'> & { username?: string | null };

/** The one way by which a newly chosen password becomes a hash. */
export function createNewPasswords({ config, hasher, hashing, strength }: Dependencies) {
  const { minLength, maxLength, minStrength } = config.passwords;
  const refusal = (code: ErrorCode): PosternError =>
    new PosternError(code, { field: 'password', values: { min: minLength, max: maxLength } });

  async function hash(typed: string, { email, username, name }: Owner): Promise<string> {
    const password = typed.normalize('NFC');
    const length = [...password].length;
    if (length < minLength) throw refusal('password_too_short');
    if (length > maxLength) throw refusal('password_too_long');

    if (minStrength > 0) {
      const names = [email, username, name, config.brand.name, new URL(config.url).hostname];
      const personalWords = names.flatMap((text) => (text ? [text, ...text.split(/[\s@._-]+/)] : []));
      const { score, warning } = await strength.measure(password, personalWords);
      if (score < minStrength) throw refusal(REASONS[warning ?? ''] ?? 'password_guessable');
    }
    return hashing(() => hasher.hash(password));
  }

  return { hash };
}

export type NewPasswords = ReturnType<typeof createNewPasswords>;
