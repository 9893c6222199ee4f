import type { Solution, SolveRequest } from '../course/forming/solve.js';
import { FormteamsError } from '../errors.js';
import { createThread, OverLimit, type Thread } from './thread.js';

/** Many times what the largest class takes on a slow machine. */
const defaultLimitMs = 300_000;

/** A new thread for each solve: the server keeps answering, and the memory goes back afterwards. */
const solverThread = (): Thread<SolveRequest, Solution> =>
  createThread(new URL('./solver-worker.js', import.meta.url), { resourceLimits: { maxYoungGenerationSizeMb: 8 } });

/** Large classes and alternatives have lines of their own, so that a small class's draft waits only for other small ones. */
const lines = { small: solverThread(), large: solverThread(), alternatives: solverThread() };
const mostInSmall = 200;

const lineOf = ({ wantsAlternatives, problem }: SolveRequest): keyof typeof lines =>
  wantsAlternatives ? 'alternatives' : problem.students.length > mostInSmall ? 'large' : 'small';

/** One of each line at a time, which leaves the other cores to the server. The time limit starts when its turn does. */
export async function solveInWorker(request: SolveRequest, limitMs = defaultLimitMs): Promise<Solution> {
  try {
    return await lines[lineOf(request)](request, limitMs);
  } catch (error) {
    if (!(error instanceof OverLimit)) throw error;
    const why = error.limit === 'time' ? `was stopped after ${limitMs / 1000} seconds` : 'ran out of memory';
    throw new FormteamsError(
      'too-large',
      `Forming teams for ${request.problem.students.length} students ${why}, and nothing was changed. Try again with fewer rules or columns, or with smaller teams.`,
    );
  }
}
