import type { Highs, ModelData } from 'highs';
import { FormteamsError } from '../../errors.js';
import { withHardStop } from '../../hard-stop.js';

let loaded: Highs | undefined;

export async function loadHighs(): Promise<void> {
  if (loaded) return;
  // The package's types describe its CommonJS build, whose default export is one level further down.
  const { default: load } = (await import('highs')) as unknown as { default: () => Promise<Highs> };
  loaded ??= await load();
}

/** Why a search ended: it was complete, or it reached its limit of work or of time. */
export type Ending = 'proof' | 'work' | 'time';

export interface Run {
  ending: Ending;
  /** By variable. Null if no solution was found, which with a proof means that there is none. */
  values: number[] | null;
  /** No solution costs less. */
  bound: number;
}

/**
 * In simplex steps times variables, which is about in proportion to time. Work is counted so that the result is the same on
 * any machine. The clock is only for what HiGHS does not count, such as its first relaxation.
 */
const mostWork = 150_000_000;
/** A small program can branch without end, and take hardly a step. */
const mostNodes = 20_000;
const mostSeconds = 60;

const options = {
  output_flag: false,
  mip_rel_gap: 0,
  mip_abs_gap: 0.99,
  // The presolver of HiGHS 1.15 never returns from some small programs. These three heuristics would call it too.
  presolve: 'off',
  mip_heuristic_run_rins: false,
  mip_heuristic_run_rens: false,
  mip_heuristic_run_root_reduced_cost: false,
  mip_pscost_minreliable: 0,
  mip_max_nodes: mostNodes,
};

export function tooHard(): FormteamsError {
  return new FormteamsError(
    'too-large',
    'The solver gave up on these topics and rules, and nothing was changed. Use fewer rules, allow a wider range of sizes, or split the class.',
  );
}

/** Minimises an integer program. HiGHS has loops that never look at the clock, so it is stopped if it overruns by a quarter. */
export function runHighs(model: ModelData, seconds = mostSeconds): Run {
  const highs = loaded;
  if (!highs) {
    throw new FormteamsError(
      'wrong-state',
      'Topics need a solver that is not loaded yet. Call `await prepare(problem)` first.',
    );
  }
  // One that was stopped, or ran out of memory, is in no known state. The next `prepare` loads another.
  loaded = undefined;
  const run = withHardStop(1.25 * seconds, () => runWithin(highs, model, seconds));
  if (!run) throw tooHard();
  loaded = highs;
  return run;
}

function runWithin(highs: Highs, data: ModelData, seconds: number): Run {
  const { modelStatus, solutionStatus, callbackType } = highs.constants;
  const model = highs.createModel(data);
  try {
    model.options.set({ ...options, time_limit: seconds });
    const mostSteps = mostWork / data.numCols;
    const { modelStatus: status } = model.run({
      [callbackType.mipInterrupt](event) {
        if (Number(event.data.mip_total_lp_iterations) > mostSteps) event.interrupt();
      },
    });
    const isComplete = status === modelStatus.optimal || status === modelStatus.infeasible;
    const hasSolution = Number(model.info.get('primal_solution_status')) === solutionStatus.feasible;
    return {
      ending: isComplete ? 'proof' : status === modelStatus.timeLimit ? 'time' : 'work',
      values: hasSolution ? [...model.getSolution().colValue] : null,
      bound: Number(model.info.get(data.integrality?.some(Boolean) ? 'mip_dual_bound' : 'objective_function_value')),
    };
  } finally {
    model.dispose();
  }
}
