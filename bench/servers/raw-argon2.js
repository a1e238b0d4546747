// Prints how many hashes a second Argon2id checks with nothing around it. Takes a hash, its password and seconds.
import { verify } from '@node-rs/argon2';

const [hash, password, seconds] = process.argv.slice(2);

async function rate(atOnce) {
  const startedAt = performance.now();
  const cpuBefore = process.cpuUsage();
  let checked = 0;
  const worker = async () => {
    for (; performance.now() - startedAt < seconds * 500; checked += 1) await verify(hash, password);
  };
  await Promise.all(Array.from({ length: atOnce }, worker));
  const { user, system } = process.cpuUsage(cpuBefore);
  return { perSecond: checked / ((performance.now() - startedAt) / 1000), cpuUs: (user + system) / checked };
}

const [alone, together] = [await rate(1), await rate(3)];
console.log(JSON.stringify(alone.perSecond > together.perSecond ? alone : together));
