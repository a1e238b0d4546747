import { pino } from 'pino';
import { rootMessage } from './errors.js';
import type { Logger } from './logger.js';

/** JSON lines on standard output, or readable lines when that is a terminal. */
export async function createLogger(level: string): Promise<Logger> {
  const options = {
    level,
    base: null,
    timestamp: pino.stdTimeFunctions.isoTime,
    formatters: { level: (label: string) => ({ level: label }) },
  };
  if (!process.stdout.isTTY) return pino<never>(options, pino.destination({ sync: true }));
  const { PinoPretty } = await import('pino-pretty');
  return pino<never>(options, PinoPretty({ sync: true, singleLine: true, translateTime: 'SYS:HH:MM:ss' }));
}

/** Only the message and the stack: drivers hang queries and their values on the errors that they throw. */
export function errorFields(error: unknown): Record<string, unknown> {
  const isBug = error instanceof Error && error.name !== 'PosternError';
  return { error: rootMessage(error), stack: isBug ? error.stack : undefined };
}
