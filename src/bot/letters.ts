import { type Enrolled, requireStudent, requireWriter } from '../course/access/authority.js';
import { isOwnReview, ownSurvey } from '../course/assessment/own-surveys.js';
import type { Context } from '../course/context.js';
import type {
  MailLinks,
  MailNotice,
  SetNotice,
  StaffNotice,
  StudentNotice,
  SurveyNotice,
} from '../course/notices/notice.js';
import { isStaff } from '../course/people/member.js';
import { getRoster } from '../course/people/roster.js';
import type { Block } from '../ports/chat.js';
import type { Letter } from '../ports/mail.js';
import { note, type Part, say } from './message.js';
import { compose, principalOf, staffContextFor, studentContextFor } from './notices.js';
import { reachSoFar } from './staff/reach.js';
import { type StaffContext, staffTitle, statusOf } from './staff/staff-turn.js';
import { furtherQuestions } from './student/further-questions.js';
import { reviewTimetable, whatIsAsked } from './student/review.js';
import { deadlineOf } from './student/standing.js';
import { moment } from './words/format.js';
import { mailWords, staffHeadline } from './words/mail.js';
import { studentWords } from './words/student.js';
import { surveyLabels, surveyMailWords, surveyWords } from './words/surveys.js';

type Links = MailLinks & { takesReplies: boolean };

interface Draft {
  subject: string;
  body: Part;
  /** What the link to their page is called. */
  label?: string;
}

const link = (label: string, url: string): Block => ({ kind: 'link', label, url });

/** What the bot would say in chat, less its buttons, its form and its small print, which say what to press or type. */
async function asInChat(context: Context, notice: StudentNotice): Promise<Part> {
  const message = await compose(context, notice);
  return message?.blocks.filter(({ kind }) => kind !== 'note');
}

/** A kind with no words of its own here is sent as it would be in chat. Nobody's choices are named. */
async function studentDraft(context: Context, notice: SetNotice): Promise<Draft | null> {
  const studentContext = await studentContextFor(context, notice);
  const { title, openSet, answer } = studentContext;
  if (notice.kind !== 'invitation' && notice.kind !== 'reminder' && notice.kind !== 'nominee-left') {
    const body = await asInChat(context, notice);
    if (!body) return null;
    if (notice.kind !== 'team') return { subject: mailWords.newsSubject(title), body };
    const hasTeam = studentContext.set?.publication?.teams.some(({ members }) => members.includes(notice.memberId));
    return { subject: mailWords.teamSubject(title, notice.changed), body: [body, hasTeam && mailWords.ifProblem] };
  }
  if (!openSet) return null;
  const deadline = deadlineOf(studentContext, openSet);
  const timetable = studentWords.timetable(title, deadline);
  const unanswered = (await furtherQuestions(studentContext, openSet)).filter(({ isAnswered }) => !isAnswered);
  const ask = [answer.answeredAt === null ? mailWords.ask : mailWords.answered, unanswered.map(({ text }) => text)];
  const drafts = {
    invitation: { subject: mailWords.inviteSubject(title), body: [timetable, ask] },
    reminder: {
      subject: mailWords.reminderSubject(title),
      body: [mailWords.reminder(answer.unconfirmed), timetable, ask],
    },
    'nominee-left': { subject: mailWords.newsSubject(title), body: mailWords.nomineeLeft(title, deadline) },
  };
  return { ...drafts[notice.kind], label: mailWords.choose };
}

/** No answer, rating or feedback is in it, since an email can be forwarded. */
async function surveyDraft(context: Context, student: Enrolled, { kind, surveyId }: SurveyNotice): Promise<Draft> {
  const own = await ownSurvey(context, student, surveyId);
  const { survey, title, team } = own;
  if (kind === 'feedback') {
    const body = [surveyWords.hasFeedback(survey.name, title), surveyMailWords.onYourPage];
    return { subject: surveyMailWords.feedbackSubject(title), body, label: surveyLabels.feedback };
  }
  const asking = surveyMailWords.subject(title, !isOwnReview(own));
  const subject = kind === 'reminder' ? surveyMailWords.reminderSubject(asking) : asking;
  if (isOwnReview(own)) {
    const ask = whatIsAsked(own);
    return { subject, body: [reviewTimetable(student, own), ask, surveyWords.whoSeesReview], label: surveyLabels.rate };
  }
  const by = surveyMailWords.checkIn(moment(own.deadline, student.course.timeZone));
  const body = [surveyWords.checkIn(team.name, title), by, surveyWords.whoSeesCheckIn];
  return { subject, body, label: surveyMailWords.answer };
}

function studentLetter({ course, member }: Enrolled, { subject, body, label }: Draft, links: Links): Letter {
  return {
    subject,
    blocks: say(
      studentWords.hi(member.name),
      body,
      link(label ?? mailWords.openPage, links.page),
      note(mailWords.private),
    ).blocks,
    footer: say(mailWords.toStudent(course.title, links.takesReplies), links.stop && link(mailWords.stop, links.stop))
      .blocks,
  };
}

/** Staff are told what happened, with counts at most. Names, notes and grades stay out of what can be forwarded. */
async function staffSummary(staffContext: StaffContext, { kind }: StaffNotice): Promise<[subject: string, body: Part]> {
  const { set, staff } = staffContext;
  switch (kind) {
    case 'reached': {
      const state = await statusOf(staffContext);
      const subject = mailWords.reached(state.reach?.reached ?? 0, state.students.length);
      return [subject, [reachSoFar(state), state.unreachable.length > 0 && mailWords.whoAndWhy]];
    }
    case 'published': {
      const { publishing, unreachable } = await statusOf(staffContext);
      const rooms = publishing?.teams.filter(({ error, problems }) => error || problems.length > 0) ?? [];
      const faults = rooms.length + unreachable.length + Number(publishing?.groups?.state === 'failed');
      return mailWords.published(set?.publication?.teams.length ?? 0, faults);
    }
    case 'drafted':
      return staffHeadline(set?.taskError ? 'not-formed' : set?.held ? 'held' : kind);
    case 'archived':
      return staffHeadline((await statusOf(staffContext)).notArchived.length > 0 ? 'not-archived' : kind);
    case 'synced':
      return staffHeadline(staff.course.sync?.error ? 'not-synced' : kind);
    default:
      return staffHeadline(kind);
  }
}

async function staffLetter(context: Context, notice: StaffNotice, links: Links): Promise<Letter | null> {
  // What is no news in chat, or is hidden from them there, is none by email. A draft's own email leads to its alternatives.
  if (notice.kind === 'alternatives' || !(await compose(context, notice))) return null;
  const staffContext = await staffContextFor(context, notice);
  const { course } = staffContext.staff;
  const [subject, body] = await staffSummary(staffContext, notice);
  return {
    subject: mailWords.staffSubject(staffTitle(staffContext), subject),
    blocks: say(body, link(mailWords.openCourse, links.page), note(mailWords.signIn(course))).blocks,
    footer: say(mailWords.toStaff(course.title)).blocks,
  };
}

/** Puts a notice into the words of an email, from how things stand at the moment of sending. */
export async function composeMail(context: Context, notice: MailNotice, links: Links): Promise<Letter | null> {
  const member = (await getRoster(context, notice.courseId)).byId.get(notice.memberId);
  if (member && isStaff(member)) return staffLetter(context, notice as StaffNotice, links);
  const student = await (notice.kind === 'reply' ? requireWriter : requireStudent)(
    context,
    principalOf(notice),
    notice.courseId,
  );
  const { title } = student.course;
  if (notice.kind === 'reply')
    return studentLetter(student, { subject: mailWords.replySubject(title), body: mailWords.reply }, links);
  if ('surveyId' in notice)
    return studentLetter(student, await surveyDraft(context, student, notice as SurveyNotice), links);
  const draft =
    notice.kind === 'link'
      ? { subject: mailWords.linkSubject(title), body: [mailWords.link(title), mailWords.notAsked] }
      : await studentDraft(context, notice as SetNotice);
  return draft && studentLetter(student, draft, links);
}
