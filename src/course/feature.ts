import type { Binding } from '../jobs/job.js';
import type { Collection } from '../ports/collection.js';
import type { Context } from './context.js';
import type { Course } from './courses/course.js';
import type { Member } from './people/member.js';
import type { Roster } from './people/roster.js';
import type { TeamSet } from './team-sets/team-set.js';

/** One student, at the moment of their export or erasure. */
export interface Subject {
  course: Course;
  member: Member;
  roster: Roster;
}

/** What one folder owns: its jobs, its records, and what export, erasure and retention do to them. */
export interface Feature {
  jobs?: Binding<Context>[];
  /** Does what the clock has made due, and says how many records that was. */
  tick?(context: Context): Promise<number>;
  /** Collections whose scope is a course, and those whose scope is a team set. They are deleted with the course. */
  ofCourse?: Pick<Collection<unknown>, 'deleteAll'>[];
  ofSet?: Pick<Collection<unknown>, 'deleteAll'>[];
  /** Fields for the student's export. Other people's data stays out, such as who nominated them. */
  exportFromCourse?(context: Context, subject: Subject): Promise<object>;
  exportFromSet?(context: Context, subject: Subject, set: TeamSet): Promise<object>;
  /** An erasure can be cut short and repeated. */
  eraseFromCourse?(context: Context, subject: Subject): Promise<void>;
  eraseFromSet?(context: Context, subject: Subject, set: TeamSet): Promise<void>;
  /** Removes grades, genders and what students said, once they are past the retention period. It runs daily from then on. */
  purgeCourse?(context: Context, courseId: string): Promise<void>;
  purgeSet?(context: Context, set: TeamSet): Promise<void>;
}
