// Which course a job is for, and which outside system it calls. Both are read from the job as it is stored.
import type { JobRequest, Locate, Place } from '../jobs/job.js';
import type { Store } from '../ports/store.js';
import { type Course, courses, spaceKey } from './courses/course.js';
import { identities } from './people/identities.js';
import { findSet } from './team-sets/team-set.js';

interface Ids {
  courseId?: string;
  setId?: string;
}

/** A payload names its course or its team set, at its top or in its `notice`. */
export function idsIn(payload: unknown): Ids {
  const { notice, ...top } = (payload ?? {}) as Ids & { notice?: Ids };
  return { courseId: top.courseId ?? notice?.courseId, setId: top.setId ?? notice?.setId };
}

/** The group of a conversation's jobs is its chat address. */
function senderOf({ group }: JobRequest): { platform: string; space: string } | null {
  const [, platform, space] = group.match(/^(slack|teams|web):(.+?):/) ?? [];
  return platform && space ? { platform, space } : null;
}

function siteOf(job: JobRequest, course: Course | null): string {
  const [area, route] = job.queue.split(':');
  if (area === 'lms') return course?.lms?.issuer ?? '';
  const callsChat = area === 'directory' || area === 'room-checks' || route === 'slack' || route === 'teams';
  const space = callsChat && (senderOf(job) ?? course?.chat);
  return space ? spaceKey(space) : '';
}

function remembering<T>(read: (id: string) => Promise<T>): (id: string) => Promise<T> {
  const known = new Map<string, Promise<T>>();
  return (id) => {
    const value = known.get(id) ?? read(id);
    known.set(id, value);
    return value;
  };
}

/** Reads each set, course and sender once, however many of the jobs are theirs. Someone in several courses counts in one. */
export const locate: Locate<{ store: Store }> = ({ store }, requests) => {
  const courseOf = remembering((id) => courses.get(store, id));
  const courseIdOfSet = remembering(async (id) => (await findSet(store, id))?.courseId);
  const courseIdOfSender = remembering(async (tag) => (await identities.find(store, { tag }))[0]?.courseId);

  async function courseIdOf(job: JobRequest): Promise<string | undefined> {
    const { courseId, setId } = idsIn(job.payload);
    if (courseId) return courseId;
    if (setId) return courseIdOfSet(setId);
    const sender = senderOf(job);
    if (!sender) return undefined;
    return sender.platform === 'web' ? sender.space : courseIdOfSender(job.group);
  }

  return Promise.all(
    requests.map(async (job): Promise<Place> => {
      const courseId = await courseIdOf(job);
      const course = courseId ? await courseOf(courseId) : null;
      return { courseId: course?.id ?? null, site: siteOf(job, course) };
    }),
  );
};
