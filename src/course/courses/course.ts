import { randomBytes } from 'node:crypto';
import { FormteamsError } from '../../errors.js';
import type { ChatLink } from '../../ports/chat.js';
import { defineCollection } from '../../ports/collection.js';
import type { LmsLink } from '../../ports/lms.js';
import { checkedGivenZone } from '../../time-zones.js';
import type { ReviewSettings } from '../assessment/criteria.js';
import type { Context } from '../context.js';
import { Deleted } from './deleted.js';

export interface Course {
  id: string;
  /** Whose it is: an account, or one deployment of one LMS. */
  tenant: string;
  title: string;
  /** An IANA name. Deadlines are read and shown in it, and it says when night is. */
  timeZone: string;
  lms: LmsLink | null;
  chat: (ChatLink & { linkedBy: string }) | null;
  /** From the LMS, no items means the course total. `from` is another of its courses, and the member who may read it. */
  gradeSource:
    | { kind: 'lms'; itemIds: string[]; from?: { id: string; name: string; chosenBy: string } }
    | { kind: 'file' }
    | { kind: 'none' };
  /** Whether publishing also writes the teams to the LMS as groups. */
  writeGroups: boolean;
  /** Accept only an exact name or email, and suggest nobody. */
  strictNames: boolean;
  /** Where a student in distress can turn, in the staff's words. */
  supportContact?: string;
  /** Students are not given their teammates' email addresses. */
  hidesEmails?: boolean;
  /** Nobody is emailed, though the server could. */
  sendsNoEmail?: boolean;
  /** What its next peer review starts from. */
  reviewSettings?: ReviewSettings;
  /** No two students of a list share a team, in any team set. */
  apart: string[][];
  /** The latest reading of the LMS. `held` means that it was sharply smaller, and waits for staff to accept it. */
  sync: { at: number; error: string | null; held: boolean; warnings: string[] } | null;
  nextSyncAt: number | null;
  createdAt: number;
}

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
      timeZone: checkedGivenZone(timeZone),
      lms,
      chat: null,
      gradeSource: lms ? { kind: 'lms', itemIds: [] } : { kind: 'file' },
      writeGroups: lms !== null,
      strictNames: false,
      apart: [],
      sync: null,
      nextSyncAt: lms ? context.now() : null,
      createdAt: context.now(),
    },
  ]);
  return getCourse(context, id);
}
