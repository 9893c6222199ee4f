import { z } from 'zod';
import { createCourse } from '../../../src/course/access/accounts.js';
import { type Principal, requireStaff } from '../../../src/course/access/authority.js';
import { lifeOf } from '../../../src/course/access/grants.js';
import type { Context } from '../../../src/course/context.js';
import { type AuditEntry, auditTrail } from '../../../src/course/courses/audit.js';
import { configureCourse } from '../../../src/course/courses/configure.js';
import { copyCourse } from '../../../src/course/courses/copy.js';
import type { Course } from '../../../src/course/courses/course.js';
import {
  type CourseOutline,
  courseSearch,
  type ListedCourse,
  listCourses,
  outlineFor,
} from '../../../src/course/courses/list.js';
import { chatCode, unlinkChat } from '../../../src/course/people/chat-link.js';
import { getRoster } from '../../../src/course/people/roster.js';
import { deleteCourse } from '../../../src/course/privacy/delete-course.js';
import { isLive } from '../../../src/course/team-sets/team-set.js';
import { type CourseView, courseView } from '../course-view.js';
import { type Paging, pageOf } from '../paging.js';
import { forShownSet, forSignedIn, forStaff, forStaffOrStudent, type Route } from '../route.js';
import { setSummary, setView } from '../set-view.js';

export type CourseSummary = Pick<CourseView, 'id' | 'title' | 'lms' | 'chat' | 'sets' | 'round'> & { students: number };

/** `total` counts the courses that match the search, and `outOf` all of them. */
export type CourseList = Paging & { courses: CourseSummary[]; outOf: number };

/** `name` is who did it, and `about` the people whom it concerned, while they are on the roster. */
export type AuditView = Omit<AuditEntry, 'courseId'> & { name: string | null; about: string | null };

function summaryOf({ course, sets, students }: CourseOutline): CourseSummary {
  const { id, title, lms, chat } = course;
  const latest = sets.at(-1);
  return {
    id,
    title,
    students,
    lms: lms?.product ?? null,
    chat: chat?.platform ?? null,
    sets: sets.map(setSummary),
    round: latest && isLive(latest) ? setView(course, latest) : null,
  };
}

const summaryOfNew = async (context: Context, principal: Principal, { id }: Course): Promise<CourseSummary> =>
  summaryOf(await outlineFor(context, await requireStaff(context, principal, id)));

const summariesOf = (listed: ListedCourse[]): Promise<CourseSummary[]> =>
  Promise.all(listed.map(async ({ outline }) => summaryOf(await outline())));

const newCourse = z.object({ title: z.string(), timeZone: z.string().optional() });

const courseSettings = z
  .strictObject({
    title: z.string(),
    timeZone: z.string(),
    gradeSource: z.discriminatedUnion('kind', [
      z.object({
        kind: z.literal('lms'),
        itemIds: z.array(z.string().max(100)).max(200),
        from: z.object({ id: z.string().max(100) }).optional(),
      }),
      z.object({ kind: z.literal('file') }),
      z.object({ kind: z.literal('none') }),
    ]),
    writeGroups: z.boolean(),
    strictNames: z.boolean(),
    supportContact: z.string(),
    hidesEmails: z.boolean(),
  })
  .partial();

const auditEntriesShown = 1000;

export const courseRoutes: Route[] = [
  // Programs that give neither `page` nor `search` get every course.
  forSignedIn('GET /courses', async (call, principal) => {
    const listed = await listCourses(call.context, principal);
    if (!call.param('page') && !call.param('search')) return { courses: await summariesOf(listed) };
    const isWanted = courseSearch(call.param('search').slice(0, 255));
    const { items, ...paging } = pageOf(
      listed.filter(({ course }) => isWanted(course)),
      call,
    );
    return { courses: await summariesOf(items), ...paging, outOf: listed.length } satisfies CourseList;
  }),
  forSignedIn('POST /courses', async ({ context, body }, principal) =>
    summaryOfNew(context, principal, await createCourse(context, principal, await body(newCourse))),
  ),
  forStaff('POST /courses/:course/copy', async ({ context, body }, staff) =>
    summaryOfNew(
      context,
      staff.principal,
      await copyCourse(context, staff, (await body(z.object({ title: z.string() }))).title),
    ),
  ),
  forShownSet('GET /courses/:course', ({ context }, staff) => courseView(context, staff)),
  forStaff('PATCH /courses/:course', async ({ context, body }, staff) => {
    await configureCourse(context, staff, await body(courseSettings));
  }),
  forStaff('DELETE /courses/:course', ({ context }, staff) => deleteCourse(context, staff)),
  forStaffOrStudent('POST /courses/:course/chat-link', async ({ context }, who) => ({
    code: await chatCode(context, who),
    expiresAt: context.now() + lifeOf('chat-code'),
  })),
  forStaff('DELETE /courses/:course/chat-link', ({ context }, staff) => unlinkChat(context, staff)),
  forStaff('GET /courses/:course/audit', async ({ context }, staff) => {
    const { byId } = await getRoster(context, staff.course.id);
    const nameOf = (id: unknown): string | null => byId.get(String(id))?.name ?? null;
    const namesOf = (ids: unknown): string | null =>
      (Array.isArray(ids) && ids.flatMap((id) => nameOf(id) ?? []).join(', ')) || null;
    const trail = await auditTrail(context, staff);
    const entries = trail.slice(0, auditEntriesShown).map(
      ({ courseId: _course, ...entry }): AuditView => ({
        ...entry,
        // Programs know a set's id under this name too.
        detail: entry.detail.set ? { ...entry.detail, round: entry.detail.set } : entry.detail,
        name: nameOf(entry.by),
        about: nameOf(entry.detail.member ?? entry.detail.studentId) ?? namesOf(entry.detail.members),
      }),
    );
    return { entries, total: trail.length };
  }),
];
