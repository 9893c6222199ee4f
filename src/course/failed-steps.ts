// Forming and publishing record a failure in their team set, and are tried again through the set, as the staff would.
import type { Failure } from '../jobs/failures.js';
import type { Context } from './context.js';
import { newId } from './courses/course.js';
import { startRun } from './publishing/publish.js';
import type { Run } from './publishing/room-requests.js';
import { changeSet, findSet, isLive, type Task, type TeamSet } from './team-sets/team-set.js';
import { idsIn } from './work-places.js';

interface Step {
  /** False once the staff have moved on, or tried it again themselves. */
  stands(set: TeamSet, failure: Failure): boolean;
  again(context: Context, set: TeamSet, payload: unknown): Partial<TeamSet> | null;
}

const forming: Step = {
  stands: ({ task, taskError, state }, { reason }) => !task && taskError === reason && state !== 'collecting',
  // It makes a draft. A deadline that has long passed must not publish teams unseen.
  again(_context, { asked }, payload) {
    const { task } = payload as { task: Task };
    return {
      task: { ...task, id: newId(), cause: 'staff', notify: task.notify ?? asked?.by ?? null },
      taskError: null,
    };
  },
};

const publishing: Step = {
  stands: ({ publication }, { retry }) => publication?.run === (retry?.payload as Run | undefined)?.run,
  again: (context, set) =>
    set.state === 'published' && set.publication ? startRun(context, set, set.publication) : null,
};

const steps: Record<string, Step> = { solve: forming, rooms: publishing, room: publishing, groups: publishing };

export async function stillStands(context: Context, failure: Failure): Promise<boolean> {
  const step = steps[failure.kind];
  const { setId } = idsIn(failure.retry?.payload);
  if (!step || !setId) return true;
  const set = await findSet(context.store, setId);
  return set !== null && isLive(set) && step.stands(set, failure);
}

/** Doing so ends the failure's standing, so a second call changes nothing. */
export async function restartStep(context: Context, failure: Failure): Promise<void> {
  const step = steps[failure.kind];
  const { setId } = idsIn(failure.retry?.payload);
  if (!step || !setId) return;
  await changeSet(context, setId, (set) =>
    isLive(set) && step.stands(set, failure) ? step.again(context, set, failure.retry?.payload) : null,
  );
}
