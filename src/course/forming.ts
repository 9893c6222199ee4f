import { FormteamsError, hasCode } from '../errors.js';
import { assess } from '../formation/assess.js';
import { checkRules } from '../formation/rules.js';
import { defineJob } from '../jobs/job.js';
import type { Staff } from './access.js';
import { audit } from './audit.js';
import type { Context } from './context.js';
import { getCourse, newId } from './courses.js';
import { tellStaff } from './delivery.js';
import {
  type Board,
  boards,
  type Draft,
  drafts,
  drift,
  lockedTeams,
  rearranged,
  requireAnswersCounted,
  requireBoard,
} from './drafts.js';
import { syncCourse } from './lms/sync.js';
import type { Course, Round, Task } from './model.js';
import { problemOf } from './problem.js';
import { publishing } from './publish.js';
import { getRoster, requireStudents } from './roster.js';
import { changeRound, ensureRound, getRound } from './rounds.js';

export interface TaskRequest {
  kind: Task['kind'];
  /** Another seed gives other teams. */
  seed?: number;
  /** The board's revision that the caller saw, if they saw one. */
  revision?: number;
  /** Whether to tell the caller in chat when it is done. */
  notify: boolean;
}

/** Closes the round and asks for a solve. `round.task` stays set until the board holds the result. */
export async function requestTask(
  context: Context,
  staff: Staff,
  { kind, seed, revision, notify }: TaskRequest,
): Promise<Round> {
  await requireStudents(context, staff.course.id);
  const current = await ensureRound(context, staff.course.id);
  if (kind === 'repair')
    await requireAnswersCounted(context, current, await requireBoard(context, current.id, revision));
  else if (revision !== undefined) await requireBoard(context, current.id, revision);
  checkRules(await problemOf(context, staff.course, current));
  const task: Task = { id: newId(), kind, cause: 'staff', notify: notify ? staff.memberId : null };
  const round = await changeRound(context, current.id, (latest) => {
    if (latest.task)
      throw new FormteamsError('conflict', 'The teams are already being formed. The draft will be ready shortly.');
    return {
      state: latest.state === 'collecting' ? 'closed' : latest.state,
      settings: { ...latest.settings, seed: seed ?? latest.settings.seed },
      task,
      taskError: null,
      held: null,
    };
  });
  await audit(context, staff, kind, { round: round.id, seed: round.settings.seed });
  return round;
}

export const taskJob = defineJob<{ roundId: string; task: Task }>('solve', ({ roundId, task }) => ({
  id: task.id,
  queue: 'solve',
  group: roundId,
}));

const syncAttempts = 4;

/** Why the roster may be out of date, if it may. */
async function refreshRoster(context: Context, course: Course, attempt: number): Promise<string | null> {
  if (!course.lms) return null;
  try {
    await syncCourse(context, course.id);
    return null;
  } catch (error) {
    if (!(error instanceof FormteamsError) || (hasCode(error, 'unavailable') && attempt < syncAttempts)) throw error;
    return error.message;
  }
}

async function makeDraft(context: Context, course: Course, round: Round, task: Task): Promise<Draft> {
  const made = await drafts.get(context.store, task.id);
  if (made) return made;
  const board = await boards.get(context.store, round.id);
  const problem = await problemOf(context, course, round, lockedTeams(board));
  const previous = task.kind === 'repair' ? (board?.teams ?? null) : null;
  const { teams, warnings, curve, moves, baselines } = await context.solve({ problem, previous });
  const draft = {
    id: task.id,
    roundId: round.id,
    kind: task.kind,
    problem,
    previous,
    teams,
    warnings,
    curve,
    moves,
    baselines,
    createdAt: context.now(),
  };
  await drafts.insert(context.store, [draft]);
  return draft;
}

async function putOnBoard(context: Context, { id, roundId, teams }: Draft): Promise<Board> {
  await boards.update(context.store, roundId, (board) => {
    const locked = board?.locked.filter((number) => teams.some((team) => team.number === number)) ?? [];
    return board?.draftId === id ? null : rearranged(roundId, board, { draftId: id, teams, locked });
  });
  return requireBoard(context, roundId);
}

async function reasonToHold(
  context: Context,
  round: Round,
  draft: Draft,
  syncError: string | null,
): Promise<Round['held']> {
  if (syncError) return { reason: 'sync', detail: syncError };
  const { joined, left } = drift(draft.teams, (await getRoster(context, round.courseId)).pool);
  if (joined.length + left.length > 0) return { reason: 'changed', detail: null };
  // The staff may have added a rule during the solve.
  const rules = { ...draft.problem.rules, ...round.rules };
  const [shortfall] = assess({ ...draft.problem, rules }, draft.teams).shortfalls;
  if (shortfall) return { reason: 'shortfall', detail: shortfall.message };
  return round.review ? { reason: 'review', detail: null } : null;
}

/** The notice is stored before the task is cleared, so a crash loses neither. It is sent once the task is. */
async function endTask(
  context: Context,
  roundId: string,
  task: Task,
  tell: boolean,
  change: (round: Round) => Partial<Round>,
): Promise<void> {
  const { courseId } = await getRound(context, roundId);
  const news = { kind: 'drafted', roundId } as const;
  if (tell && task.cause === 'deadline') await tellStaff(context, courseId, task.id, news);
  else if (tell && task.notify) await tellStaff(context, courseId, task.id, news, task.notify);
  await changeRound(context, roundId, (round) =>
    round.task?.id === task.id ? { ...change(round), task: null } : null,
  );
}

export const taskHandler = taskJob.handledBy<Context>({
  async run(context, { roundId, task }, { attempt }) {
    const round = await getRound(context, roundId);
    if (round.task?.id !== task.id) return;
    const course = await getCourse(context, round.courseId);
    const syncError = task.cause === 'deadline' ? await refreshRoster(context, course, attempt) : null;
    const draft = await makeDraft(context, course, round, task);
    if ((await getRound(context, roundId)).task?.id !== task.id) return;
    const board = await putOnBoard(context, draft);
    const held =
      task.cause === 'deadline'
        ? await reasonToHold(context, await getRound(context, roundId), draft, syncError)
        : null;
    const publishes = task.cause === 'deadline' && !held;
    await endTask(context, roundId, task, !publishes, (latest) =>
      publishes
        ? publishing(context, latest, board, 'all')
        : { state: latest.publication ? latest.state : 'drafted', held },
    );
  },
  failed: (context, { roundId, task }, reason) => endTask(context, roundId, task, true, () => ({ taskError: reason })),
});
