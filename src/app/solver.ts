import { Worker } from 'node:worker_threads';
import type { Solution, SolveRequest } from '../course/solve.js';
import { type ErrorCode, FormteamsError } from '../errors.js';

export type SolverReply = { solution: Solution } | { code: ErrorCode; message: string };

/** A thread for each solve: the server keeps answering, and the memory goes back afterwards. */
function inWorker(request: SolveRequest): Promise<Solution> {
  return new Promise((resolve, reject) => {
    const worker = new Worker(new URL('./solver-worker.js', import.meta.url), {
      workerData: request,
      resourceLimits: { maxYoungGenerationSizeMb: 8 },
    });
    worker.once('message', (reply: SolverReply) =>
      'solution' in reply ? resolve(reply.solution) : reject(new FormteamsError(reply.code, reply.message)),
    );
    worker.once('error', reject);
    worker.once('exit', (status) => reject(new Error(`The solver stopped with status ${status}.`)));
  });
}

let latest: Promise<unknown> = Promise.resolve();

/** One at a time, which leaves the other cores to the server. */
export function solveInWorker(request: SolveRequest): Promise<Solution> {
  const solution = latest.then(() => inWorker(request));
  latest = solution.then(
    () => undefined,
    () => undefined,
  );
  return solution;
}
