import { getPriority, setPriority } from 'node:os';
import { parentPort, type ResourceLimits, Worker } from 'node:worker_threads';
import { type ErrorCode, FormteamsError } from '../errors.js';

/** An error loses its class on the way out of a thread, so one that is meant for the user travels as data. */
type Reply<Result> = { result: Result } | { code: ErrorCode; message: string };

/** The thread was stopped at one of its limits. */
export class OverLimit extends Error {
  constructor(readonly limit: 'time' | 'memory') {
    super(`A thread was stopped at its ${limit} limit.`);
  }
}

export interface ThreadOptions {
  resourceLimits: ResourceLimits;
  /** How long it stays loaded with nothing to do. Without this it ends after each request, and gives its memory back. */
  idleMs?: number;
}

/** The time limit starts when the request's turn does. */
export type Thread<Request, Result> = (request: Request, limitMs: number) => Promise<Result>;

function ask<Result>(worker: Worker, request: unknown, limitMs: number): Promise<Reply<Result>> {
  let timer: NodeJS.Timeout;
  return new Promise<Reply<Result>>((resolve, reject) => {
    timer = setTimeout(() => reject(new OverLimit('time')), limitMs);
    worker
      .on('message', resolve)
      .on('error', (error: NodeJS.ErrnoException) =>
        reject(error.code === 'ERR_WORKER_OUT_OF_MEMORY' ? new OverLimit('memory') : error),
      )
      .on('exit', (status) => reject(new Error(`A thread stopped with status ${status}.`)))
      .postMessage(request);
  }).finally(() => {
    clearTimeout(timer);
    // An error with no listener would end the process, and an idle thread must not keep it alive.
    for (const event of ['message', 'error', 'exit']) worker.removeAllListeners(event);
    worker.on('error', () => undefined).unref();
  });
}

/** Runs requests one at a time in a script that calls `answerRequests`. The thread starts when it is first needed. */
export function createThread<Request, Result>(
  script: URL,
  { resourceLimits, idleMs }: ThreadOptions,
): Thread<Request, Result> {
  let idle: { worker: Worker; timer: NodeJS.Timeout } | null = null;
  let latest: Promise<unknown> = Promise.resolve();

  function take(): Worker {
    const kept = idle;
    idle = null;
    clearTimeout(kept?.timer);
    // A thread that has ended has the id -1.
    return kept && kept.worker.threadId >= 0 ? kept.worker : new Worker(script, { resourceLimits });
  }

  async function run(request: Request, limitMs: number): Promise<Result> {
    const worker = take();
    const reply = await ask<Result>(worker, request, limitMs).catch(async (error: unknown) => {
      await worker.terminate();
      throw error;
    });
    if (idleMs === undefined) void worker.terminate();
    else idle = { worker, timer: setTimeout(() => take().terminate(), idleMs).unref() };
    if ('result' in reply) return reply.result;
    throw new FormteamsError(reply.code, reply.message);
  }

  return (request, limitMs) => {
    const result = latest.then(() => run(request, limitMs));
    latest = result.then(
      () => undefined,
      () => undefined,
    );
    return result;
  };
}

const niceness = 5;

/** Lets the thread that answers requests go first when cores are short. Only Linux has a priority for each thread. */
function giveWay(): void {
  if (process.platform !== 'linux' || !parentPort) return;
  try {
    setPriority(Math.min(19, getPriority() + niceness));
  } catch {
    // A sandbox may forbid it, and the work is right at any priority.
  }
}

/** For the script of a thread. Any error but a `FormteamsError` ends the thread, and reaches the caller with its stack. */
export function answerRequests<Request, Result>(answer: (request: Request) => Promise<Result>): void {
  giveWay();
  parentPort?.on('message', async (request: Request) => {
    let reply: Reply<Result>;
    try {
      reply = { result: await answer(request) };
    } catch (error) {
      if (!(error instanceof FormteamsError)) throw error;
      reply = { code: error.code, message: error.message };
    }
    parentPort?.postMessage(reply);
  });
}
