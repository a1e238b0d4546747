// Prints how many hashes a second Argon2id checks with nothing around it. Takes a hash, its password and seconds.
import { verify } from '@node-rs/argon2';

const [hash, password, seconds] = process.argv.slice(2);

async function rate(atOnce) {
  const startedAt = performance.now();
  let checked = 0;
  const worker = async () => {
    for (; performance.now() - startedAt < seconds * 500; checked += 1) await verify(hash, password);
  };
  await Promise.all(Array.from({ length: atOnce }, worker));
  return checked / ((performance.now() - startedAt) / 1000);
}

console.log(Math.max(await rate(1), await rate(3)));
