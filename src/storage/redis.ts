import { Redis as Client } from 'ioredis';
import { cannotStart, rootMessage } from '../base/errors.js';
import { unavailable } from './database.js';

const TIMEOUT_MS = 2000;
const LONGEST_RETRY_MS = 500;

export interface Redis {
  /** Sends commands. Whatever goes wrong with them is a storage failure. */
  ask<Result>(commands: (client: Client) => Promise<Result>): Promise<Result>;
  /** Runs a Lua script, which Redis does as one step. */
  run(script: string, keys: string[], values: (string | number)[]): Promise<unknown>;
  close(): void;
}

export async function openRedis(url: string): Promise<Redis> {
  const client = new Client(url, {
    lazyConnect: true,
    connectionName: 'postern',
    // A command is sent now or fails now: none waits for a connection, and none is sent twice.
    enableOfflineQueue: false,
    autoResendUnfulfilledCommands: false,
    maxRetriesPerRequest: 0,
    connectTimeout: TIMEOUT_MS,
    commandTimeout: TIMEOUT_MS,
    // A silent connection is dropped, so that later requests fail at once and do not pile up behind it.
    socketTimeout: TIMEOUT_MS,
    retryStrategy: (attempt) => Math.min(attempt * 50, LONGEST_RETRY_MS),
    // After a failover the name leads to the new primary.
    reconnectOnError: (error) => error.message.startsWith('READONLY'),
  });
  let connectionError: unknown;
  client.on('error', (error) => (connectionError = error));
  client.on('ready', () => (connectionError = undefined));

  try {
    await client.connect();
  } catch (error) {
    client.disconnect();
    throw cannotStart(
      `Cannot reach Redis (${rootMessage(connectionError ?? error)}). Check redisUrl (POSTERN_REDIS_URL), and that Redis is running.`,
    );
  }

  const ask: Redis['ask'] = (commands) =>
    commands(client).catch((error: unknown) => {
      throw unavailable(new Error(`Redis: ${rootMessage(connectionError ?? error)}`));
    });

  return {
    ask,
    run: (script, keys, values) => ask(() => client.eval(script, keys.length, ...keys, ...values)),
    close: () => client.disconnect(),
  };
}
