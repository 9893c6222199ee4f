import { randomBytes } from 'node:crypto';
import { IANAZone } from 'luxon';
import { FormteamsError } from '../errors.js';
import { defineCollection } from '../ports/collection.js';
import type { Staff } from './access.js';
import { audit } from './audit.js';
import type { Context } from './context.js';
import { Deleted } from './deleted.js';
import type { Course } from './model.js';

export const spaceKey = ({ platform, space }: { platform: string; space: string }): string => `${platform}:${space}`;

export const courses = defineCollection<Course>('courses', (course) => ({
  id: course.id,
  scope: course.tenant,
  tag: course.chat && spaceKey(course.chat),
  at: course.nextSyncAt,
}));

export const newId = (): string => randomBytes(8).toString('hex');

export async function getCourse(context: Context, courseId: string): Promise<Course> {
  const course = await courses.get(context.store, courseId);
  if (!course) throw new Deleted('course');
  return course;
}

export function changeCourse(
  context: Context,
  courseId: string,
  change: (course: Course) => Partial<Course>,
): Promise<Course> {
  return courses.update(context.store, courseId, (course) => {
    if (!course) throw new Deleted('course');
    return { ...course, ...change(course) };
  });
}

/** A title or a name, on one line. */
export function checkedTitle(text: string): string {
  const title = text.replace(/\s+/g, ' ').trim();
  if (title === '' || title.length > 255) throw new FormteamsError('bad-input', 'Give a name of 1 to 255 characters.');
  return title;
}

function checkedTimeZone(timeZone: string): string {
  if (IANAZone.isValidZone(timeZone)) return timeZone;
  throw new FormteamsError(
    'bad-input',
    `"${timeZone.slice(0, 60)}" is not a time zone. Use a name such as Europe/London.`,
  );
}

/** Makes the course unless one with this id exists. */
export async function ensureCourse(
  context: Context,
  {
    id,
    tenant,
    title,
    lms,
    timeZone = context.timeZone,
  }: Pick<Course, 'id' | 'tenant' | 'title' | 'lms'> & { timeZone?: string },
): Promise<Course> {
  await courses.insert(context.store, [
    {
      id,
      tenant,
      title: checkedTitle(title),
      timeZone: checkedTimeZone(timeZone),
      lms,
      chat: null,
      gradeSource: lms ? { kind: 'lms', itemIds: [] } : { kind: 'file' },
      writeGroups: lms !== null,
      strictNames: false,
      sync: null,
      nextSyncAt: lms ? context.now() : null,
      createdAt: context.now(),
    },
  ]);
  return getCourse(context, id);
}

export type CourseSettings = Partial<
  Pick<Course, 'title' | 'timeZone' | 'gradeSource' | 'writeGroups' | 'strictNames'>
>;

export async function configureCourse(context: Context, staff: Staff, settings: CourseSettings): Promise<Course> {
  const changed = await changeCourse(context, staff.course.id, (course) => {
    const gradeSource = settings.gradeSource ?? course.gradeSource;
    if (gradeSource.kind === 'lms' && !course.lms) {
      throw new FormteamsError(
        'bad-input',
        'This course is not connected to an LMS. Upload a file with grades instead.',
      );
    }
    const needsGrades =
      gradeSource.kind === 'lms' && JSON.stringify(gradeSource) !== JSON.stringify(course.gradeSource);
    return {
      title: checkedTitle(settings.title ?? course.title),
      timeZone: checkedTimeZone(settings.timeZone ?? course.timeZone),
      gradeSource,
      writeGroups: settings.writeGroups ?? course.writeGroups,
      strictNames: settings.strictNames ?? course.strictNames,
      nextSyncAt: needsGrades ? context.now() : course.nextSyncAt,
    };
  });
  await audit(context, staff, 'configure-course');
  return changed;
}
