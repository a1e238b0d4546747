import { plan } from './plan.js';

export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** The machine drifts, so each round's figure is compared only with the other's of that round. */
export const ratio = (values, others) => median(values.map((value, round) => value / others[round]));

/** Runs each measure once to warm up, then in interleaved rounds. Returns every round's result, by measure. */
export async function interleave(measures, rounds = plan.rounds) {
  const results = Object.fromEntries(Object.keys(measures).map((name) => [name, []]));
  for (let round = 0; round <= rounds; round += 1) {
    for (const [name, measure] of Object.entries(measures)) {
      const result = await measure();
      if (round > 0) results[name].push(result);
    }
  }
  return results;
}

export const ratesOf = (results) => results.map(({ perSecond }) => perSecond);
export const rateRatio = (results, others) => ratio(ratesOf(results), ratesOf(others));

export async function millisecondsOf(work) {
  const startedAt = performance.now();
  await work();
  return performance.now() - startedAt;
}
