import { z } from 'zod';
import { coursesOf } from '../../../src/course/access.js';
import { createCourse } from '../../../src/course/accounts.js';
import { type AuditEntry, auditTrail } from '../../../src/course/audit.js';
import { chatCode, unlinkChat } from '../../../src/course/chat-link.js';
import type { Context } from '../../../src/course/context.js';
import { configureCourse } from '../../../src/course/courses.js';
import { lifeOf } from '../../../src/course/grants.js';
import type { Course } from '../../../src/course/model.js';
import { deleteCourse } from '../../../src/course/privacy/courses.js';
import { getRoster } from '../../../src/course/roster.js';
import { currentRound } from '../../../src/course/rounds.js';
import { type CourseView, courseView, roundView } from '../course-view.js';
import { forSignedIn, forStaff, forStaffOrStudent, type Route } from '../route.js';

export type CourseSummary = Pick<CourseView, 'id' | 'title' | 'lms' | 'chat' | 'round'> & { students: number };

/** `name` is who did it, and `about` the student whom it concerned, while they are on the roster. */
export type AuditView = Omit<AuditEntry, 'courseId'> & { name: string | null; about: string | null };

async function summaryOf(context: Context, { id, title, lms, chat }: Course): Promise<CourseSummary> {
  const round = await currentRound(context, id);
  const students = (await getRoster(context, id)).pool.length;
  return {
    id,
    title,
    students,
    lms: lms?.product ?? null,
    chat: chat?.platform ?? null,
    round: round && roundView(round),
  };
}

const newCourse = z.object({ title: z.string(), timeZone: z.string().optional() });

const courseSettings = z
  .strictObject({
    title: z.string(),
    timeZone: z.string(),
    gradeSource: z.discriminatedUnion('kind', [
      z.object({ kind: z.literal('lms'), itemIds: z.array(z.string().max(100)).max(200) }),
      z.object({ kind: z.literal('file') }),
      z.object({ kind: z.literal('none') }),
    ]),
    writeGroups: z.boolean(),
    strictNames: z.boolean(),
  })
  .partial();

const auditEntriesShown = 1000;

export const courseRoutes: Route[] = [
  forSignedIn('GET /courses', async ({ context }, principal) => ({
    courses: await Promise.all((await coursesOf(context, principal)).map((course) => summaryOf(context, course))),
  })),
  forSignedIn('POST /courses', async ({ context, body }, principal) =>
    summaryOf(context, await createCourse(context, principal, await body(newCourse))),
  ),
  forStaff('GET /courses/:course', ({ context }, staff) => courseView(context, staff)),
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
    const trail = await auditTrail(context, staff);
    const entries = trail.slice(0, auditEntriesShown).map(
      ({ courseId: _course, ...entry }): AuditView => ({
        ...entry,
        name: nameOf(entry.by),
        about: nameOf(entry.detail.member ?? entry.detail.studentId),
      }),
    );
    return { entries, total: trail.length };
  }),
];
