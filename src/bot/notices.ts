import { type Principal, requireStaff, requireStudent } from '../course/access.js';
import { concerns } from '../course/concerns.js';
import type { Context } from '../course/context.js';
import { getCourse } from '../course/courses.js';
import type { Notice, StaffNotice, StudentNotice } from '../course/notice.js';
import { getRoster } from '../course/roster.js';
import { currentRound, getRound } from '../course/rounds.js';
import type { Message } from '../ports/chat.js';
import { blankConversation, conversationId, conversations } from './conversation.js';
import { note, say } from './message.js';
import type { Office } from './staff/desk.js';
import { publishedNews, syncNews } from './staff/outcomes.js';
import { draftedNews } from './staff/preview.js';
import { invitation, nomineeLeft, reminder, teamNews } from './student/standing.js';
import { viewOf } from './student/visit.js';
import { staffWords } from './words/staff.js';
import { studentWords } from './words/student.js';

const principalOf = ({ courseId, memberId }: StudentNotice | StaffNotice): Principal => ({
  kind: 'member',
  courseId,
  memberId,
});

async function toStudent(context: Context, notice: StudentNotice): Promise<Message | null> {
  const { courseId, memberId } = notice;
  const student = await requireStudent(context, principalOf(notice), courseId);
  const platform = student.course.chat?.platform ?? 'web';
  const view = await viewOf(context, student, platform, await getRound(context, notice.roundId));
  if (notice.kind === 'team') {
    const news = await teamNews(view, notice);
    return news && say(news);
  }
  if (!view.openRound) return null;
  if (notice.kind === 'invitation') return say(invitation(view, view.openRound));
  if (notice.kind === 'nominee-left') return say(nomineeLeft(view, view.openRound, [notice.nomineeId]));
  const owner = { courseId, memberId, platform };
  const { proposal } = (await conversations.get(context.store, conversationId(owner))) ?? blankConversation(owner);
  return say(reminder(view, view.openRound, proposal));
}

async function toStaff(context: Context, notice: StaffNotice): Promise<Message | null> {
  const staff = await requireStaff(context, principalOf(notice), notice.courseId);
  const office: Office = { context, staff, platform: staff.course.chat?.platform ?? 'web' };
  if (notice.kind === 'synced') return say(await syncNews(office, notice));
  if (notice.kind === 'concern') {
    const concern = await concerns.get(context.store, notice.concernId);
    const from = concern && (await getRoster(context, staff.course.id)).byId.get(concern.memberId);
    if (!concern || !from) return null;
    return say(staffWords.concern(from, concern.team, staff.course.title), concern.text, note(staffWords.concernNote));
  }
  const round = await currentRound(context, staff.course.id);
  if (round?.id !== notice.roundId) return null;
  const news = notice.kind === 'drafted' ? await draftedNews(office, round) : await publishedNews(office, round);
  return news ? say(news) : null;
}

async function welcome(context: Context, notice: Notice & { kind: 'welcome' }): Promise<Message | null> {
  const { publication } = await getRound(context, notice.roundId);
  const team = publication?.teams.find(({ number }) => number === notice.team);
  if (!team) return null;
  const { title } = await getCourse(context, notice.courseId);
  const { byId } = await getRoster(context, notice.courseId);
  // In order of name, since the solver's order could hint at who chose whom.
  const names = team.members.flatMap((id) => byId.get(id)?.name ?? []).sort((a, b) => a.localeCompare(b));
  return say(studentWords.welcome(team.name, title, names), studentWords.firstSteps);
}

/** Puts what the bot says unprompted into words, from how things stand at the moment of sending. */
export function compose(context: Context, notice: Notice): Promise<Message | null> {
  switch (notice.kind) {
    case 'welcome':
      return welcome(context, notice);
    case 'invitation':
    case 'reminder':
    case 'nominee-left':
    case 'team':
      return toStudent(context, notice);
    default:
      return toStaff(context, notice);
  }
}
