import type { SurveyStatus } from '../../../../src/course/assessment/status.js';
import { useCourse } from '../course/course-context.js';
import { call, type Method } from '../shell/api.js';

/** Calls the shown set's API, and then loads the view again, whether or not that worked. */
export type Act = <T = void>(method: Method, subpath: string, body?: unknown) => Promise<T>;

export const acting =
  (setPath: string, reload: () => Promise<unknown>): Act =>
  <T>(method: Method, subpath: string, body?: unknown) =>
    call<T>(method, setPath + subpath, body).finally(reload);

/** How long to wait before looking again. A large class's answers are costly to read. */
export const paceOf = (status: SurveyStatus | null | undefined): number =>
  (status?.reach?.pending ? 3000 : 30_000) + 20 * (status?.students.length ?? 0);

export type NameOf = (memberId: string) => string;

export function namerOf(names: readonly [string, string][]): NameOf {
  const known = new Map(names);
  return (id) => known.get(id) ?? 'A former student';
}

/** Whether this person may change the set's surveys. */
export function useMayRun(): boolean {
  const { course, isArchived } = useCourse();
  return course.you.runsSet && !isArchived && Boolean(course.set?.publication);
}
