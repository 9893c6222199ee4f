import { concernsOf } from '../../course/concerns.js';
import { boards, drift, sameTeams } from '../../course/drafts.js';
import type { Member, Round } from '../../course/model.js';
import { type CourseStatus, courseStatus } from '../../course/progress.js';
import { roundsOf } from '../../course/rounds.js';
import { distinguish } from '../../names/distinguish.js';
import { heading, list, note, type Part } from '../message.js';
import { moment } from '../words/format.js';
import { staffLabels, staffWords } from '../words/staff.js';
import { statusWords } from '../words/status.js';
import { teamWords } from '../words/teams.js';
import { deadlineLine } from './collecting.js';
import { namer, type Office, offer } from './desk.js';
import { outcome, unreached } from './outcomes.js';
import { currentStamp } from './preview.js';

function answersSoFar(state: CourseStatus): Part {
  const { answered, waiting, unconfirmed, roster, sending } = state;
  const labels = distinguish(roster.pool);
  const names = (members: Member[]): string[] => members.map(({ id, name }) => labels.get(id) ?? name);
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

export async function problems(office: Office): Promise<Part> {
  const { context, staff } = office;
  // Students keep their teams while the next round is collecting.
  const round = (await roundsOf(context, staff.course.id)).findLast(({ publication }) => publication);
  if (!round) return statusWords.noTeamsYet;
  const { concerns, students, rate } = await concernsOf(context, staff, round.id);
  const nameOf = await namer(office);
  const lines = concerns.map(({ memberId, team, at, text }) =>
    staffWords.concernLine(nameOf(memberId), team, moment(at, staff.course.timeZone), text),
  );
  return [statusWords.complaints(students, rate ?? 0, null), list(lines, 10)];
}
