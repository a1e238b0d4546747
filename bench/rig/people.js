import { hash } from 'node:crypto';

/** How many different sessions, keys or accounts a load is spread over. */
export const SPREAD = 1000;
export const PASSWORD = 'a-long-password-for-the-benchmark';
export const USER_AGENT = 'Mozilla/5.0 (X11; Linux x86_64; rv:140.0) Gecko/20100101 Firefox/140.0';

const SYLLABLES = 'ba del fi gor ha jun ka lo mi nor pa ren sa tu vi wen'.split(' ');

export const range = (count) => Array.from({ length: count }, (_, index) => index);
/** The indexes that a load uses, evenly across all that are stored. */
export const spreadOver = (count) => range(SPREAD).map((index) => Math.floor((index * count) / SPREAD));
/** Visits every index below `count` once, far from the one before. The step is a prime. */
export const scatteredOver = (count, turn) => (turn * 15_485_863) % count;
export const tokenOf = (label) => hash('sha256', label, 'base64url');
export const addressOf = (index) => `10.${(index >> 16) & 255}.${(index >> 8) & 255}.${index & 255}`;

export function idOf(label) {
  return hash('md5', label, 'hex').replace(/(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
}

/** The same made-up person for the same index, so that nothing has to be remembered. */
export function personAt(index) {
  const bytes = hash('md5', `name ${index}`, 'buffer');
  const word = (from, to) => [...bytes.subarray(from, to)].map((byte) => SYLLABLES[byte % 16]).join('');
  const [first, last] = [word(0, 2), word(2, 5)];
  const username = `${first}.${last}.${index}`;
  return {
    id: idOf(`person ${index}`),
    name: `${first} ${last}`,
    username,
    email: `${username}@example.com`,
  };
}

export function* batchesOf(count, size = 500) {
  for (let from = 0; from < count; from += size) {
    yield range(Math.min(size, count - from)).map((offset) => from + offset);
  }
}
