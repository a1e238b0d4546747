// The image has no curl. This exits with 0 when the server in it is ready.
const port = process.env.POSTERN_LISTEN?.split(':').at(-1) ?? '8420';
const { ok } = await fetch(`http://127.0.0.1:${port}/readyz`, { signal: AbortSignal.timeout(6000) });
process.exit(ok ? 0 : 1);
