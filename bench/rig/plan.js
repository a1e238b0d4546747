/** The size of a run. run.js sets it from the flags, before any measure is loaded. */
export const plan = { rounds: 5, seconds: 3, accounts: 100_000 };
