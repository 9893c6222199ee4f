import { defineJob } from '../../jobs/job.js';
import type { Platform } from '../../ports/chat.js';

export type SetNotice = { courseId: string; setId: string; memberId: string } & (
  | { kind: 'invitation' }
  | { kind: 'reminder' }
  | { kind: 'nominee-left'; nomineeId: string }
  /** `changed` when they have been told of a team in this set before. With no team now, that one was taken back. */
  | { kind: 'team'; changed: boolean }
);

/** About one of a set's check-ins or peer reviews. */
export interface SurveyNotice {
  kind: 'invitation' | 'reminder' | 'feedback';
  courseId: string;
  setId: string;
  surveyId: string;
  memberId: string;
}

export type StudentNotice = SetNotice | SurveyNotice;

/** The set or the survey under whose id the notice's deliveries and jobs are kept. */
export const subjectOf = (notice: StudentNotice): string => ('surveyId' in notice ? notice.surveyId : notice.setId);

export type StaffNews =
  /** A task ended. The set holds the rest: its board, `held` and `taskError`. */
  | { kind: 'drafted'; setId: string }
  | { kind: 'published'; setId: string }
  /** The deadline is near, and the teams would be held as things stand. */
  | { kind: 'turnout'; setId: string }
  /** The board's draft has alternatives now. */
  | { kind: 'alternatives'; setId: string }
  /** The invitations have gone out, as far as they can. */
  | { kind: 'reached'; setId: string }
  /** A survey's invitations have gone out, or it has ended. */
  | { kind: 'survey-reached' | 'survey-ended'; setId: string; surveyId: string }
  /** Some rooms could not be archived, or were tried again. */
  | { kind: 'archived'; setId: string }
  /** With no `messageId`, the note has been assigned to them. */
  | { kind: 'note'; noteId: string; messageId?: string }
  /** A sync ended. `course.sync` holds its error and warnings. */
  | { kind: 'synced'; joined: number; left: number };

export type StaffNotice = StaffNews & { courseId: string; memberId: string };

/** The staff's answer to a student's note. It belongs to no team set. */
export interface ReplyNotice {
  kind: 'reply';
  courseId: string;
  memberId: string;
  noteId: string;
  messageId: string;
}

export type PersonalNotice = StudentNotice | ReplyNotice | StaffNotice;

/** Something that the bot says unprompted. */
export type Notice = PersonalNotice | { kind: 'welcome'; courseId: string; setId: string; team: number };

export const studentNoticeGroup = (subject: string, kind: StudentNotice['kind']): string => `${subject}:${kind}`;

/** Any notice to one person can go by email. A `link` is what a student asked for through the class link. */
export type MailNotice = PersonalNotice | { kind: 'link'; courseId: string; memberId: string };

export interface MailLinks {
  /** A student's own page, which it signs them in to, or for staff the course's. */
  page: string;
  /** Stops reminders. Null where the email is not about those. */
  stop: string | null;
}

export type Route = Platform | 'email';

export type Via = 'chat' | 'email';

/** One notice, on one route. */
export interface Sending<Kind extends PersonalNotice> {
  /** Tells this notice from an earlier one of its kind to the same person. */
  key: string;
  platform: Route;
  notice: Kind;
  /** Why chat did not reach them, when this is the email that follows. */
  missed?: string;
}

const idOf = ({ key, platform, notice }: Sending<PersonalNotice>): string =>
  `${notice.kind}:${key}:${notice.memberId}${platform === 'email' ? ':email' : ''}`;

export const studentNoticeJob = defineJob<Sending<StudentNotice>>('tell-student', (sending) => ({
  id: `${subjectOf(sending.notice)}:${idOf(sending)}`,
  queue: `bulk:${sending.platform}`,
  group: studentNoticeGroup(subjectOf(sending.notice), sending.notice.kind),
}));

export const staffNoticeJob = defineJob<Sending<StaffNotice>>('tell-staff', (sending) => ({
  id: `${sending.notice.courseId}:${idOf(sending)}`,
  queue: `replies:${sending.platform}`,
  group: sending.notice.courseId,
}));
