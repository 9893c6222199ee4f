import { groupBy } from '../../collections.js';
import { concernsOf } from '../../course/concerns.js';
import { boards, drift, sameTeams } from '../../course/drafts.js';
import type { Member, Round } from '../../course/model.js';
import { type CourseStatus, courseStatus, type PublishingProgress, publishingProgress } from '../../course/progress.js';
import { getRoster } from '../../course/roster.js';
import { requireRound } from '../../course/rounds.js';
import { heading, list, note, type Part } from '../message.js';
import { clipped, moment } from '../words/format.js';
import { staffLabels, staffWords } from '../words/staff.js';
import { statusWords } from '../words/status.js';
import { teamWords } from '../words/teams.js';
import { deadlineLine } from './collecting.js';
import { namer, type Office, offer } from './desk.js';
import { boardStamp, currentStamp } from './preview.js';

const maxReasons = 4;

const names = (members: readonly Member[]): string[] => members.map(({ name }) => name);

/** One paragraph a reason, the commonest first, so that one fault that hits 2,000 people is said once. */
function byReason(intro: string, cases: { name: string; reason: string }[]): Part {
  if (cases.length === 0) return null;
  const groups = [...groupBy(cases, ({ reason }) => reason)].sort(([, a], [, b]) => b.length - a.length);
  const rest = groups.slice(maxReasons).flatMap(([, group]) => group).length;
  return [
    intro,
    groups.slice(0, maxReasons).map(([reason, group]) =>
      statusWords.because(
        group.map(({ name }) => name),
        clipped(reason, 400),
      ),
    ),
    rest > 0 && statusWords.otherReasons(rest),
  ];
}

function unreached({ unreachable }: CourseStatus, except: ReadonlySet<string | null> = new Set()): Part {
  const cases = unreachable
    .filter(({ member }) => !except.has(member.id))
    .map(({ member, reason }) => ({ name: member.name, reason }));
  return byReason(statusWords.unreachable(cases.length), cases);
}

function answersSoFar(state: CourseStatus): Part {
  const { answered, waiting, unconfirmed, roster, sending } = state;
  const undecided = new Set(unconfirmed);
  const silent = waiting.filter((member) => !undecided.has(member));
  return [
    statusWords.answered(answered.length, roster.pool.length),
    sending.messagesLeft > 0 && statusWords.sending(sending.messagesLeft, sending.secondsLeft),
    silent.length > 0 && statusWords.waiting(names(silent)),
    unconfirmed.length > 0 && statusWords.unconfirmed(names(unconfirmed)),
    unreached(state),
    statusWords.isCut(waiting.length) && note(statusWords.fullLists),
  ];
}

async function outcome(office: Office, state: CourseStatus, round: Round, progress: PublishingProgress): Promise<Part> {
  const nameOf = await namer(office);
  const { teams, groups } = progress;
  const failed = teams.flatMap(({ name, error }) => (error ? [{ name, reason: error }] : []));
  const outside = teams.flatMap(({ name, problems }) => problems.map((problem) => ({ ...problem, team: name })));
  const rooms = teams.flatMap(({ room }) => room ?? []);
  const chats = rooms.filter(({ kind }) => kind === 'group-chat').length;
  const faults = [
    byReason(statusWords.roomsFailed(failed.length), failed),
    byReason(
      statusWords.notInRoom(outside.length),
      outside.map(({ memberId, team, reason }) => ({
        name: statusWords.inTeam(memberId && nameOf(memberId), team),
        reason,
      })),
    ),
    unreached(state, new Set(outside.map(({ memberId }) => memberId))),
    groups?.state === 'failed' && statusWords.groupsFailed(groups.reason),
  ].filter(Boolean);
  const stamp = boardStamp(round.id, round.publication?.revision ?? 0);
  return [
    statusWords.published(round.publication?.teams.length ?? 0, office.staff.course.chat && rooms.length - chats),
    chats > 0 && statusWords.groupChats(chats),
    groups?.state === 'written' && statusWords.groupsWritten,
    faults,
    faults.length > 0 && offer(office, staffLabels.tryAgain, 'publish', { stamp }),
  ];
}

async function afterPublishing(office: Office, state: CourseStatus, round: Round): Promise<Part> {
  const { context, staff, platform } = office;
  const board = await boards.get(context.store, round.id);
  const { joined, left } = drift(board?.teams ?? [], state.roster.pool);
  const { students, rate } = await concernsOf(context, staff, round.id);
  const complaints = statusWords.complaints(students, rate ?? 0, platform);
  if (joined.length + left.length > 0) {
    const stamp = await currentStamp(office, round);
    return [
      complaints,
      teamWords.drift(joined.length, left.length),
      offer(office, staffLabels.repair, 'repair', { stamp, primary: true }),
    ];
  }
  const isEdited =
    board &&
    !sameTeams(
      board.teams.filter(({ members }) => members.length > 0),
      round.publication?.teams ?? [],
    );
  return [complaints, isEdited && [teamWords.notToldYet(true), offer(office, staffLabels.preview, 'preview')]];
}

async function stage(office: Office, state: CourseStatus): Promise<Part> {
  const { round, roster, publishing, course } = state;
  const formButton = offer(office, staffLabels.form, 'form', { stamp: await currentStamp(office, round) });
  if (round?.task) return statusWords.forming;
  if (round && publishing) {
    if (!publishing.finished) return statusWords.publishing(publishing);
    return [await outcome(office, state, round, publishing), await afterPublishing(office, state, round)];
  }
  if (round?.state === 'drafted') {
    const intro = round.held ? teamWords.held(round.held) : statusWords.drafted;
    return [intro, answersSoFar(state), offer(office, staffLabels.preview, 'preview', { primary: true })];
  }
  if (round?.state === 'collecting') {
    const canRemind = course.chat !== null && state.waiting.length + state.unconfirmed.length > 0;
    return [
      deadlineLine(office, round),
      answersSoFar(state),
      canRemind && offer(office, staffLabels.remind, 'remind'),
      formButton,
    ];
  }
  if (round?.openedAt || state.answered.length > 0) return [statusWords.closed, answersSoFar(state), formButton];
  if (roster.pool.length < 2) return statusWords.noRoster(office.platform, course.lms !== null);
  const openButton = offer(office, staffLabels.open, 'open', { stamp: round?.id ?? '', primary: true });
  return [statusWords.notOpened(roster.pool.length, office.platform), openButton, formButton];
}

export async function status(office: Office): Promise<Part> {
  const state = await courseStatus(office.context, office.staff);
  const { course, round } = state;
  return [
    heading(statusWords.title(course.title, round?.name ?? null)),
    await stage(office, state),
    round?.taskError && [teamWords.couldNotForm(course.title), round.taskError],
    course.sync?.error && statusWords.syncFailed(course.sync.error),
  ];
}

export async function publishedNews(office: Office, round: Round): Promise<Part> {
  const { context, staff } = office;
  if (!round.publication) return status(office);
  const progress = await publishingProgress(context, staff.course, round, round.publication);
  return [
    heading(statusWords.title(staff.course.title, round.name)),
    await outcome(office, await courseStatus(context, staff), round, progress),
  ];
}

export async function syncNews(office: Office, { joined, left }: { joined: number; left: number }): Promise<Part> {
  const { context, staff } = office;
  const { id, title, sync } = staff.course;
  const { pool } = await getRoster(context, id);
  return [
    sync?.error
      ? [statusWords.syncFailedFor(title, pool.length), sync.error]
      : statusWords.synced(title, pool.length, joined, left),
    list(sync?.warnings ?? [], 5),
    sync?.held && offer(office, staffLabels.acceptSmaller, 'sync', { text: 'accept', stamp: 'held' }),
  ];
}

export async function problems(office: Office): Promise<Part> {
  const { context, staff } = office;
  const round = await requireRound(context, staff.course.id);
  const { concerns, students, rate } = await concernsOf(context, staff, round.id);
  const nameOf = await namer(office);
  const lines = concerns.map(({ memberId, team, at, text }) =>
    staffWords.concernLine(nameOf(memberId), team, moment(at, staff.course.timeZone), text),
  );
  return [statusWords.complaints(students, rate ?? 0, null), list(lines, 10)];
}
