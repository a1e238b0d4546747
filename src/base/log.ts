import type { DestinationStream, pino as Pino } from 'pino';
import { rootMessage } from './errors.js';
import type { Logger } from './logger.js';

/** The log may be a file on a disk that is full. Lines are lost then, and neither end the process nor pile up in it. */
function standardOutput(pino: typeof Pino): DestinationStream {
  const open = (): DestinationStream =>
    pino
      .destination({ sync: true })
      .once('error', startAfresh)
      .on('error', () => {});
  let destination = open();
  function startAfresh(): void {
    destination = open();
  }
  return { write: (line) => destination.write(line) };
}

/** JSON lines on standard output, or readable lines when that is a terminal. */
export async function createLogger(level: string): Promise<Logger> {
  // Only a server needs it, and every command loads this file.
  const { pino } = await import('pino');
  const options = {
    level,
    base: null,
    timestamp: pino.stdTimeFunctions.isoTime,
    formatters: { level: (label: string) => ({ level: label }) },
  };
  if (!process.stdout.isTTY) return pino<never>(options, standardOutput(pino));
  const { PinoPretty } = await import('pino-pretty');
  return pino<never>(options, PinoPretty({ sync: true, singleLine: true, translateTime: 'SYS:HH:MM:ss' }));
}

/** Only the message and the stack: drivers hang queries and their values on the errors that they throw. */
export function errorFields(error: unknown): Record<string, unknown> {
  const isBug = error instanceof Error && error.name !== 'PosternError';
  return { error: rootMessage(error), stack: isBug ? error.stack : undefined };
}
