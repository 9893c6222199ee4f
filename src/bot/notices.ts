import { type Principal, requireAnyStaff, requireStudent } from '../course/access/authority.js';
import { seesAllOf, setsSeenBy } from '../course/access/seen.js';
import { ownSurvey } from '../course/assessment/own-surveys.js';
import type { Context } from '../course/context.js';
import { getCourse } from '../course/courses/course.js';
import { notes } from '../course/inbox/notes.js';
import type {
  MailNotice,
  Notice,
  ReplyNotice,
  SetNotice,
  StaffNotice,
  StudentNotice,
  SurveyNotice,
} from '../course/notices/notice.js';
import { getRoster } from '../course/people/roster.js';
import { bestTimesOf } from '../course/publishing/meeting-times.js';
import { myTeam } from '../course/publishing/my-team.js';
import { getSet, isLive, setsOf, titleOf } from '../course/team-sets/team-set.js';
import { nameWithTopic } from '../formation/topics/topic.js';
import type { Message } from '../ports/chat.js';
import { conversationId, conversations } from './conversation.js';
import { note, type Part, say } from './message.js';
import { archiveNews } from './staff/archiving.js';
import { noteNews } from './staff/inbox.js';
import { setNews, syncNews } from './staff/outcomes.js';
import { reachNews } from './staff/reach.js';
import type { StaffContext } from './staff/staff-turn.js';
import { surveyNews } from './staff/survey-news.js';
import { invitation, nomineeLeft, reminder, teamNews } from './student/standing.js';
import { type StudentContext, studentContextOf } from './student/student-turn.js';
import { surveyNotice } from './student/surveys.js';
import { withStaffButton } from './student/to-the-staff.js';
import { noteWords } from './words/notes.js';
import { studentWords } from './words/student.js';
import { teamWords } from './words/teams.js';
import { timeWords } from './words/times-and-topics.js';

export const principalOf = ({ courseId, memberId }: MailNotice): Principal => ({
  kind: 'member',
  courseId,
  memberId,
});

export async function studentContextFor(context: Context, notice: SetNotice): Promise<StudentContext> {
  const student = await requireStudent(context, principalOf(notice), notice.courseId);
  const sets = await setsOf(context, notice.courseId);
  const set = sets.find(({ id }) => id === notice.setId) ?? null;
  return studentContextOf(context, student, student.course.chat?.platform ?? 'web', sets, set);
}

async function aboutSurvey(context: Context, notice: SurveyNotice): Promise<Message> {
  const student = await requireStudent(context, principalOf(notice), notice.courseId);
  return say(surveyNotice(student, await ownSurvey(context, student, notice.surveyId), notice));
}

async function toStudent(context: Context, notice: StudentNotice): Promise<Message | null> {
  if ('surveyId' in notice) return aboutSurvey(context, notice);
  const { courseId, memberId, setId } = notice;
  const studentContext = await studentContextFor(context, notice);
  const { student, platform, sets, set, openSet } = studentContext;
  if (notice.kind === 'team') {
    const team = set && (await myTeam(context, student, set));
    if (!team) return say(teamWords.takenBackToStudent(titleOf(student.course, set, sets)));
    return say(await teamNews(studentContext, [team], notice.changed));
  }
  if (!openSet) return null;
  if (notice.kind === 'invitation') return say(await invitation(studentContext, openSet));
  if (notice.kind === 'nominee-left') return say(nomineeLeft(studentContext, openSet, [notice.nomineeId]));
  const conversation = await conversations.get(context.store, conversationId({ courseId, memberId, platform }));
  return say(await reminder(studentContext, openSet, conversation?.choosing[setId]?.proposal ?? null));
}

async function toWriter(context: Context, { courseId, noteId, messageId }: ReplyNotice): Promise<Message | null> {
  const reply = (await notes.get(context.store, noteId))?.messages.find(({ id }) => id === messageId);
  if (!reply?.text) return null;
  const from = (await getRoster(context, courseId)).byId.get(reply.staffId ?? '');
  return say(
    noteWords.reply(from?.name, (await getCourse(context, courseId)).title),
    reply.text,
    note(noteWords.howToAnswer),
  );
}

async function staffNews(staffContext: StaffContext, notice: StaffNotice): Promise<Part> {
  if (notice.kind === 'note') return noteNews(staffContext, notice);
  if ('surveyId' in notice) return surveyNews(staffContext, notice);
  const { staff, set } = staffContext;
  // The rest is news only to those from whom none of it is hidden.
  if (!seesAllOf(staff, set ?? { sections: null })) return null;
  if (notice.kind === 'synced') return syncNews(staffContext, notice);
  if (notice.kind === 'archived') return archiveNews(staffContext);
  if (!set || !isLive(set)) return null;
  return notice.kind === 'reached' ? reachNews(staffContext) : setNews[notice.kind](staffContext, set);
}

export async function staffContextFor(context: Context, notice: StaffNotice): Promise<StaffContext> {
  const staff = await requireAnyStaff(context, principalOf(notice), notice.courseId);
  const sets = await setsSeenBy(context, staff);
  const set = sets.find(({ id }) => 'setId' in notice && id === notice.setId) ?? null;
  return { context, staff, platform: staff.course.chat?.platform ?? 'web', sets, set };
}

async function toStaff(context: Context, notice: StaffNotice): Promise<Message | null> {
  const news = await staffNews(await staffContextFor(context, notice), notice);
  return news ? say(news) : null;
}

async function welcome(context: Context, notice: Notice & { kind: 'welcome' }): Promise<Message | null> {
  const set = await getSet(context, notice.setId);
  const team = set.publication?.teams.find(({ number }) => number === notice.team);
  if (!team) return null;
  const course = await getCourse(context, notice.courseId);
  const title = titleOf(course, set, await setsOf(context, notice.courseId));
  const { byId } = await getRoster(context, notice.courseId);
  // In order of name, since the solver's order could hint at who chose whom.
  const names = team.members.flatMap((id) => byId.get(id)?.name ?? []).sort((a, b) => a.localeCompare(b));
  const times = await bestTimesOf(context, course, set, team);
  return say(
    studentWords.welcome(nameWithTopic(team), title, names),
    studentWords.firstSteps,
    times && timeWords.best(times),
  );
}

/** Puts what the bot says unprompted into words, from how things stand at the moment of sending. */
export async function compose(context: Context, notice: Notice): Promise<Message | null> {
  switch (notice.kind) {
    case 'welcome':
      return welcome(context, notice);
    case 'invitation':
    case 'reminder':
    case 'nominee-left':
    case 'team':
    case 'feedback':
    case 'reply': {
      const message = await (notice.kind === 'reply' ? toWriter(context, notice) : toStudent(context, notice));
      return message && withStaffButton(message, notice.courseId);
    }
    default:
      return toStaff(context, notice);
  }
}
