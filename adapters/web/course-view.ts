import type { Staff } from '../../src/course/access.js';
import { concerns } from '../../src/course/concerns.js';
import type { Context } from '../../src/course/context.js';
import { boards, drift, sameTeams } from '../../src/course/drafts.js';
import type { Course, Member, Publication, Round } from '../../src/course/model.js';
import { gradeOf } from '../../src/course/problem.js';
import { type CourseStatus, courseStatus } from '../../src/course/progress.js';
import { roundsOf } from '../../src/course/rounds.js';
import type { Platform } from '../../src/ports/chat.js';
import type { LmsLink } from '../../src/ports/lms.js';

export type RoundView = Omit<Round, 'courseId' | 'publication' | 'wakeAt' | 'changes' | 'archivedAt' | 'task'> & {
  task: 'form' | 'repair' | null;
  publication: (Pick<Publication, 'startedAt' | 'finishedAt' | 'halted'> & { teams: number }) | null;
};

/** Small enough to poll, whatever the size of the class. */
export interface CourseView
  extends Pick<Course, 'id' | 'title' | 'timeZone' | 'gradeSource' | 'writeGroups' | 'strictNames' | 'sync'>,
    Pick<CourseStatus, 'sending' | 'publishing'> {
  lms: LmsLink['product'] | null;
  chat: Platform | null;
  /** The chat platforms that this server is set up for. */
  platforms: Platform[];
  counts: Record<'students' | 'graded' | 'answered' | 'waiting' | 'unconfirmed' | 'unreachable' | 'concerns', number>;
  sections: string[];
  /** Further columns of the roster, which teams can be spread or grouped by. */
  attributes: string[];
  rosterVersion: number;
  /** Whether any round has been published, so that there are teams to mark. */
  hasPublished: boolean;
  round: RoundView | null;
  board: { revision: number; teams: number; unpublished: boolean; joined: number; left: number } | null;
}

export function roundView(round: Round): RoundView {
  const {
    courseId: _course,
    wakeAt: _wake,
    changes: _changes,
    archivedAt: _archived,
    task,
    publication,
    ...rest
  } = round;
  return {
    ...rest,
    task: task?.kind ?? null,
    publication: publication && {
      startedAt: publication.startedAt,
      finishedAt: publication.finishedAt,
      halted: publication.halted,
      teams: publication.teams.length,
    },
  };
}

async function boardSummary(context: Context, round: Round, pool: readonly Member[]): Promise<CourseView['board']> {
  const board = await boards.get(context.store, round.id);
  if (!board) return null;
  const teams = board.teams.filter(({ members }) => members.length > 0);
  const { joined, left } = drift(teams, pool);
  const unpublished = !round.publication || !sameTeams(round.publication.teams, teams);
  return { revision: board.revision, teams: teams.length, unpublished, joined: joined.length, left: left.length };
}

const distinct = (values: string[]): string[] => [...new Set(values)].sort();

export async function courseView(context: Context, staff: Staff): Promise<CourseView> {
  const { course, roster, round, sending, publishing, ...students } = await courseStatus(context, staff);
  const { id, title, timeZone, gradeSource, writeGroups, strictNames, sync } = course;
  const { pool } = roster;
  return {
    ...{ id, title, timeZone, gradeSource, writeGroups, strictNames, sync, sending, publishing },
    lms: course.lms?.product ?? null,
    chat: course.chat?.platform ?? null,
    platforms: (['slack', 'teams'] as const).filter((platform) => context.chat[platform]),
    counts: {
      students: pool.length,
      graded: pool.filter((member) => gradeOf(course, member) !== null).length,
      answered: students.answered.length,
      waiting: students.waiting.length,
      unconfirmed: students.unconfirmed.length,
      unreachable: students.unreachable.length,
      concerns: round ? await context.store.count(concerns.name, { scope: round.id }) : 0,
    },
    sections: distinct(pool.flatMap(({ section }) => section ?? [])),
    attributes: distinct(pool.flatMap(({ attributes }) => Object.keys(attributes))),
    rosterVersion: roster.version,
    hasPublished: (await roundsOf(context, id)).some(({ publication }) => publication !== null),
    round: round && roundView(round),
    board: round && (await boardSummary(context, round, pool)),
  };
}
