// The worker thread that crypt.ts starts.
import { createRequire } from 'node:module';
import { answerQuestions } from '../../../base/thread.js';
import { shaCrypt } from './sha-crypt.js';

export interface CryptSetting {
  /** What stands between the first two dollar signs: 1, apr1, 5 or 6. */
  id: string;
  salt: string;
  rounds: number;
}

export type CryptQuestion = CryptSetting & { password: string };

// The package's types declare a default export, but the function is the whole CommonJS module.
const md5Crypt: (password: string, setting: string) => string = createRequire(import.meta.url)('apache-md5');

answerQuestions(({ password, id, salt, rounds }: CryptQuestion): string => {
  const key = Buffer.from(password);
  if (id === '5') return shaCrypt('sha256', key, Buffer.from(salt), rounds);
  if (id === '6') return shaCrypt('sha512', key, Buffer.from(salt), rounds);
  // apache-md5 takes each character for one byte.
  const hash = md5Crypt(key.toString('latin1'), `$${id}$${salt}`);
  return hash.slice(hash.lastIndexOf('$') + 1);
});
