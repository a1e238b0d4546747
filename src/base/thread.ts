import { once } from 'node:events';
import { parentPort, Worker } from 'node:worker_threads';
import { createWorkQueue } from './work-queue.js';

/** The worker's side of `createThread`. An error that `answer` throws ends the thread, and rejects that `ask`. */
export function answerQuestions<Question, Answer>(answer: (question: Question) => Answer): void {
  const port = parentPort;
  if (port === null) throw new Error('A worker file was loaded on the main thread');
  port.on('message', (question: Question) => port.postMessage(answer(question)));
}

/**
 * Keeps slow work off the event loop, on a thread that starts at first use and ends when idle.
 * `file` calls `answerQuestions`. A pool such as Piscina or Tinypool takes twice as long to pass each question,
 * and one thread has no use for its scheduling.
 */
export function createThread<Question, Answer>(file: URL, idleMs: number) {
  const inTurn = createWorkQueue({ concurrency: 1, queueLength: 64 });
  let worker: Worker | undefined;
  let idleTimer: NodeJS.Timeout | undefined;

  async function close(): Promise<void> {
    clearTimeout(idleTimer);
    const stopped = worker?.terminate();
    worker = undefined;
    await stopped;
  }

  function ask(question: Question): Promise<Answer> {
    return inTurn(async () => {
      clearTimeout(idleTimer);
      // A host app's flags, such as --import or --input-type, are not meant for this thread.
      worker ??= new Worker(file, { execArgv: [] });
      const thread = worker;
      thread.ref();
      thread.postMessage(question);
      try {
        const [answer] = await once(thread, 'message');
        thread.unref();
        idleTimer = setTimeout(close, idleMs).unref();
        return answer;
      } catch (error) {
        await close();
        throw error;
      }
    });
  }

  return { ask, close };
}
