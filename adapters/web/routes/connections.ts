import { z } from 'zod';
import type { Context } from '../../../src/course/context.js';
import { type CourseWork, retryFailedWork, type WorkTally, workByCourse } from '../../../src/course/work-health.js';
import { FormteamsError } from '../../../src/errors.js';
import { describeError } from '../../../src/jobs/attempt.js';
import { type ConnectionReport, connectionReports, retryConnections } from '../../../src/jobs/held.js';
import { type Paging, pageOf } from '../paging.js';
import { forOwner, type Route } from '../route.js';

export interface HealthView extends Paging {
  /** Why the store takes no writes. Null while it does. */
  storeProblem: string | null;
  connections: ConnectionReport[];
  /** Set up, but not called so far. */
  unused: ('slack' | 'teams' | 'email')[];
  /** Over all courses. */
  jobs: Record<WorkTally['state'], number>;
  /** Those with failed work first, then those with held work, and otherwise the longest waiting. */
  courses: CourseWork[];
}

async function storeProblem({ store, log }: Context): Promise<string | null> {
  try {
    await store.checkWrites();
    return null;
  } catch (error) {
    if (error instanceof FormteamsError) return error.message;
    log.error(describeError(error), 'the store takes no writes');
    return 'A write failed. The server log has the details.';
  }
}

function unusedPlatforms({ chat, mail }: Context, used: ConnectionReport[]): HealthView['unused'] {
  const setUp = { ...chat, email: mail };
  return (['slack', 'teams', 'email'] as const).filter(
    (platform) => setUp[platform] && !used.some(({ id }) => id.startsWith(`${platform}:`)),
  );
}

const countOf = (work: WorkTally[], wanted: WorkTally['state']): number =>
  work.reduce((sum, { state, count }) => sum + (state === wanted ? count : 0), 0);

const urgency = ({ work }: CourseWork): number => (countOf(work, 'failed') ? 2 : countOf(work, 'held') ? 1 : 0);

const retry = z.object({ courseId: z.string().min(1).max(200) });

export const connectionRoutes: Route[] = [
  forOwner('GET /connections', async ({ context }) => ({ connections: await connectionReports(context.store) })),
  forOwner('POST /connections/retry', ({ context }) => retryConnections(context.store, context.now())),
  forOwner('GET /health', async (call): Promise<HealthView> => {
    const { context } = call;
    const connections = await connectionReports(context.store);
    const all = (await workByCourse(context)).sort((a, b) => urgency(b) - urgency(a));
    const work = all.flatMap((course) => course.work);
    const { items: courses, ...paging } = pageOf(all, call);
    return {
      storeProblem: await storeProblem(context),
      connections,
      unused: unusedPlatforms(context, connections),
      jobs: { failed: countOf(work, 'failed'), held: countOf(work, 'held'), waiting: countOf(work, 'waiting') },
      courses,
      ...paging,
    };
  }),
  forOwner('POST /health/retry', async ({ context, body }) => ({
    retried: await retryFailedWork(context, (await body(retry)).courseId),
  })),
];
