import { summariseBoard } from '../../course/forming/drafts.js';
import { complaintsOf } from '../../course/inbox/notes.js';
import type { Member } from '../../course/people/member.js';
import { onAnySet } from '../../course/team-sets/set-staff.js';
import type { SetStatus } from '../../course/team-sets/status.js';
import { isLive, type TeamSet } from '../../course/team-sets/team-set.js';
import { distinguish } from '../../names/distinguish.js';
import { heading, list, note, type Part } from '../message.js';
import { moment } from '../words/format.js';
import { reachWords } from '../words/reach.js';
import { setWords } from '../words/sets.js';
import { staffLabels, staffWords } from '../words/staff.js';
import { statusWords } from '../words/status.js';
import { teamWords } from '../words/teams.js';
import { archiveFaults } from './archiving.js';
import { deadlineLine } from './collecting.js';
import { notesWaiting } from './inbox.js';
import { outcome, unreached } from './outcomes.js';
import { currentStamp } from './preview.js';
import { setLines } from './sets.js';
import { namer, offer, onAnySetMeant, type StaffContext, statusOf } from './staff-turn.js';
import { openSurveyLines } from './survey-news.js';

function answersSoFar(state: SetStatus): Part {
  const { answered, waiting, unconfirmed, students, sending } = state;
  const labels = distinguish(students);
  const names = (members: Member[]): string[] => members.map(({ id, name }) => labels.get(id) ?? name);
  const undecided = new Set(unconfirmed);
  const silent = waiting.filter((member) => !undecided.has(member));
  return [
    state.reach && reachWords.reached(state.reach, students.length),
    statusWords.answered(answered.length, students.length),
    sending.messagesLeft > 0 && state.reach?.mailFault && reachWords.mailFault(state.reach.mailFault),
    sending.messagesLeft > 0 && statusWords.sending(sending.messagesLeft, sending.secondsLeft),
    silent.length > 0 && statusWords.waiting(names(silent)),
    unconfirmed.length > 0 && statusWords.unconfirmed(names(unconfirmed)),
    unreached(state),
    statusWords.isCut(waiting.length) && note(statusWords.fullLists),
  ];
}

async function afterPublishing(staffContext: StaffContext, set: TeamSet): Promise<Part> {
  const { context, platform } = staffContext;
  const { joined = 0, left = 0, unpublished } = (await summariseBoard(context, staffContext.staff, set)) ?? {};
  const { students, rate } = await complaintsOf(context, onAnySetMeant(staffContext));
  const complaints = statusWords.complaints(students, rate ?? 0, platform);
  if (joined + left > 0) {
    const stamp = await currentStamp(staffContext);
    return [
      complaints,
      teamWords.drift(joined, left),
      offer(staffContext, staffLabels.repair, 'repair', { stamp, primary: true }),
    ];
  }
  return [complaints, unpublished && [teamWords.notToldYet(true), offer(staffContext, staffLabels.preview, 'preview')]];
}

async function stage(staffContext: StaffContext, state: SetStatus): Promise<Part> {
  const { set, students, publishing, course } = state;
  const formButton = offer(staffContext, staffLabels.form, 'form', { stamp: await currentStamp(staffContext) });
  if (set && !isLive(set))
    return [
      setWords.archived,
      archiveFaults(staffContext, state),
      set.publication && offer(staffContext, staffLabels.export, 'export'),
    ];
  if (set?.task) return statusWords.forming;
  if (set && publishing) {
    if (!publishing.finished) return statusWords.publishing(publishing);
    return [await outcome(staffContext, state, set, publishing), await afterPublishing(staffContext, set)];
  }
  if (set?.state === 'drafted') {
    const intro = set.held ? teamWords.held(set.held) : statusWords.drafted;
    return [
      intro,
      state.notEmptied.length > 0 && statusWords.notEmptied(state.notEmptied),
      answersSoFar(state),
      offer(staffContext, staffLabels.preview, 'preview', { primary: true }),
    ];
  }
  if (set?.state === 'collecting') {
    const canRemind = state.reach !== null && state.waiting.length + state.unconfirmed.length > 0;
    return [
      deadlineLine(staffContext, set),
      answersSoFar(state),
      canRemind && offer(staffContext, staffLabels.remind, 'remind'),
      formButton,
    ];
  }
  if (set?.openedAt || state.answered.length > 0) return [statusWords.closed, answersSoFar(state), formButton];
  if (students.length < 2) return statusWords.noRoster(staffContext.platform, course.lms !== null);
  const openButton = offer(staffContext, staffLabels.open, 'open', { stamp: set?.id ?? '', primary: true });
  return [statusWords.notOpened(students.length, staffContext.platform), openButton, formButton];
}

export async function status(staffContext: StaffContext): Promise<Part> {
  const state = await statusOf(staffContext);
  const { course, set } = state;
  const others = staffContext.sets.filter((other) => isLive(other) && other.id !== set?.id);
  return [
    heading(statusWords.title(course.title, set?.name ?? null)),
    await stage(staffContext, state),
    await openSurveyLines(staffContext),
    await notesWaiting(staffContext),
    set?.taskError && [teamWords.couldNotForm(course.title), set.taskError],
    course.sync?.error && statusWords.syncFailed(course.sync.error),
    others.length > 0 && [setWords.others, setLines(staffContext, others)],
  ];
}

export async function problems(staffContext: StaffContext): Promise<Part> {
  const { context, staff, sets } = staffContext;
  const published = sets.filter(({ publication }) => publication).reverse();
  if (published.length === 0) return statusWords.noTeamsYet;
  const nameOf = await namer(staffContext);
  return Promise.all(
    published.map(async (set) => {
      const { notes, students, rate } = await complaintsOf(context, onAnySet(staff, set));
      const lines = notes.map(({ memberId, team, at, text }) =>
        staffWords.concernLine(nameOf(memberId), team, moment(at, staff.course.timeZone), text),
      );
      return [
        published.length > 1 && heading(set.name),
        statusWords.complaints(students, rate ?? 0, null),
        list(lines, 10),
      ];
    }),
  );
}
