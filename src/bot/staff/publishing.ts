import { audit } from '../../course/courses/audit.js';
import { isUnpublished, requireBoard } from '../../course/forming/drafts.js';
import { firstRoute } from '../../course/notices/routes.js';
import { describeChanges } from '../../course/publishing/change-words.js';
import { publishingChanges } from '../../course/publishing/changes.js';
import { publishingProgress } from '../../course/publishing/progress.js';
import { nextRun, publish, requirePublishable } from '../../course/publishing/publish.js';
import { takeBack, wayBack } from '../../course/publishing/take-back.js';
import { getSet } from '../../course/team-sets/team-set.js';
import { list, type Part } from '../message.js';
import { pin } from '../turn.js';
import { lmsWords } from '../words/lms.js';
import { staffLabels } from '../words/staff.js';
import { teamWords } from '../words/teams.js';
import { groupsPreview } from './lms.js';
import { boardStamp, preview } from './preview.js';
import {
  ask,
  isConfirmed,
  namer,
  offer,
  onSetMeant,
  type StaffCommand,
  type StaffTurn,
  setMeant,
  stale,
} from './staff-turn.js';

/** What publishing again would change, and the question whether to. */
async function confirmChanges(turn: StaffTurn, stamp: string): Promise<Part> {
  const changes = await publishingChanges(turn.context, onSetMeant(turn));
  const { warning, moves, effects } = describeChanges(changes, await namer(turn));
  const yes = offer(turn, staffLabels.publishChanges, 'publish', { stamp, primary: true });
  const lms = await groupsPreview(turn);
  const others = lms.asks ? [offer(turn, lmsWords.compare, 'groups')] : [];
  return [teamWords.confirmChanges, warning, list(moves, 15), list(effects), lms.words, ask(turn, { yes, others })];
}

export async function publishTeams(turn: StaffTurn, command: StaffCommand): Promise<Part> {
  const { context, staff } = turn;
  const current = setMeant(turn);
  const board = await requireBoard(context, current.id);
  const before = await pin(turn, 'publication', {
    run: nextRun(current) - 1,
    published: current.publication?.revision ?? null,
    revision: board.revision,
    isChange: current.publication !== null && isUnpublished(current, board),
  });
  const stamp = boardStamp(current.id, before.revision);
  if (command.stamp !== undefined && command.stamp !== stamp) return [teamWords.changedSince, await preview(turn)];
  // Typing the command again answers the question too.
  if (before.isChange && !isConfirmed(turn, { ...command, stamp })) {
    await requirePublishable(context, onSetMeant(turn), before.revision);
    return confirmChanges(turn, stamp);
  }
  if (nextRun(current) - 1 === before.run)
    await publish(context, onSetMeant(turn), { revision: before.revision, notify: true });
  else await audit(context, staff, 'publish', { set: current.id, revision: before.revision });

  const set = await getSet(context, current.id);
  if (!set.publication || before.published === before.revision) return teamWords.publishingAgain;
  const { secondsLeft } = await publishingProgress(context, staff.course, set, set.publication);
  return teamWords.publishing(
    set.publication.teams.length,
    firstRoute(context, staff.course) && secondsLeft,
    before.published !== null,
  );
}

export async function takeBackTeams(turn: StaffTurn, command: StaffCommand): Promise<Part> {
  const { context } = turn;
  const set = setMeant(turn);
  const run = await pin(turn, 'run', nextRun(set) - 1);
  const stamp = `${set.id}@run ${run}`;
  if (command.stamp !== undefined && command.stamp !== stamp) throw stale();
  if (!isConfirmed(turn, command)) {
    const { does, cannotUndo } = await wayBack(context, onSetMeant(turn));
    const yes = offer(turn, staffLabels.takeBack, 'takeback', { stamp });
    return [teamWords.confirmTakeBack, list(does), teamWords.cannotUndo, list(cannotUndo), ask(turn, { yes })];
  }
  const isDone = set.takenBack?.run === run + 1;
  if (isDone) await audit(context, turn.staff, 'take-back', { set: set.id });
  const { publication } = isDone ? set : await takeBack(context, onSetMeant(turn), { run, notify: true });
  return teamWords.takenBack(publication !== null, turn.platform);
}
