import { FormteamsError } from '../../errors.js';
import { counted } from '../../roster/text.js';
import { endSurveys, surveysToEnd } from '../assessment/end-surveys.js';
import type { Context } from '../context.js';
import { audit } from '../courses/audit.js';
import type { Course } from '../courses/course.js';
import { drift } from '../forming/drafts.js';
import { deliveries } from '../notices/deliveries.js';
import { areGoingOut, firstRoute } from '../notices/routes.js';
import { tellStudents } from '../notices/to-students.js';
import type { SetStaff } from '../team-sets/set-staff.js';
import { changeSet, checkLive, getSet, type Publication, type TeamSet } from '../team-sets/team-set.js';
import { nextRun, startRun } from './publish.js';
import { requestRoomsOf, teamsOfRun } from './room-requests.js';
import { lookAgainAnywayMs } from './run.js';
import { formerTeamsAfter } from './team-keys.js';

/** What taking back the latest publication would do. */
export interface WayBack {
  run: number;
  /** What it does, in whole sentences. */
  does: string[];
  cannotUndo: string[];
}

function publicationToTakeBack(set: TeamSet): Required<Publication> {
  const { publication } = checkLive(set);
  if (!publication)
    throw new FormteamsError('wrong-state', 'These teams are not published, so there is nothing to take back.');
  const { before } = publication;
  if (before !== undefined) return { ...publication, before };
  throw new FormteamsError(
    'wrong-state',
    'The teams that were published before these are not kept, so there is no way back to them. Change the teams, and publish again.',
  );
}

export async function wayBack(context: Context, { course, setId }: SetStaff): Promise<WayBack> {
  const set = await getSet(context, setId);
  const { run, teams, before, groups } = publicationToTakeBack(set);
  const newcomers = before
    ? drift(
        before.teams,
        teams.flatMap(({ members }) => members.map((id) => ({ id }))),
      ).joined.length
    : 0;
  const { chat } = course;
  const tells = firstRoute(context, course) !== null;
  const sentences = (all: (string | false | null)[]): string[] => all.flatMap((sentence) => sentence || []);
  return {
    run,
    does: sentences([
      before
        ? 'Students get back the teams that they had before.'
        : 'Students no longer have a team, and the teams are a draft again.',
      newcomers > 0 &&
        `That leaves ${counted(newcomers, 'student')} who joined since without a team, until you publish again.`,
      tells
        ? 'Those who were sent the mistaken teams get a message.'
        : 'No message is sent, so tell the students yourself. Their own page changes at once.',
      chat && 'Students are taken out of the channels that were made for the mistaken teams.',
      before && 'The board keeps the mistaken teams, unpublished, until you undo or change them there.',
      ...(before ? [] : await surveysToEnd(context, set)),
    ]),
    cannotUndo: sentences([
      tells
        ? 'Messages that were sent stay, and students may have read them.'
        : 'Students may have seen the teams already.',
      chat && 'The channels stay, with anything that was posted in them.',
      course.lms &&
        course.writeGroups &&
        groups?.state !== 'skipped' &&
        'No group is deleted from your LMS, since it may hold submitted work.',
    ]),
  };
}

/** Goes back to the teams published before, or to none. `run` is the publication that the caller saw. */
export async function takeBack(
  context: Context,
  staff: SetStaff,
  { run, notify }: { run: number; notify: boolean },
): Promise<TeamSet> {
  const set = await changeSet(context, staff.setId, (latest) => {
    const { before, run: latestRun } = publicationToTakeBack(latest);
    if (latestRun !== run)
      throw new FormteamsError(
        'conflict',
        'The teams have been published again since you saw them. Look at them again first.',
      );
    const change = {
      formerTeams: formerTeamsAfter(latest, before?.teams ?? [], true),
      takenBack: { run: nextRun(latest), at: context.now(), isPending: true },
    };
    return before
      ? { ...change, ...startRun(context, latest, { ...before, notify: notify ? { memberId: staff.memberId } : null }) }
      : { ...change, state: 'drafted', publication: null };
  });
  if (!set.publication) await endSurveys(context, set.id);
  await audit(context, staff, 'take-back', { set: set.id });
  return set;
}

/** Empties the mistaken teams' rooms, and tells those who now have no team. Gives when to look again. */
export async function keepTakingBack(context: Context, course: Course, set: TeamSet): Promise<number | null> {
  const { takenBack } = set;
  if (!takenBack?.isPending) return null;
  const { run } = takenBack;
  if (firstRoute(context, course)) {
    await requestRoomsOf(context, course, { setId: set.id, run }, teamsOfRun(set));
    // Who has been told is known only once the messages under way have gone.
    if (await areGoingOut(context, course, set.id, 'team')) return context.now() + lookAgainAnywayMs;
    const placed = new Set(set.publication?.teams.flatMap(({ members }) => members));
    const misled = (await deliveries.find(context.store, { scope: set.id })).filter(
      ({ memberId, toldTeam }) => toldTeam !== null && !placed.has(memberId),
    );
    const news = { kind: 'team', courseId: course.id, setId: set.id, changed: true } as const;
    await tellStudents(
      context,
      course,
      `${run}:back`,
      misled.map(({ memberId }) => ({ ...news, memberId })),
    );
  }
  await changeSet(context, set.id, (latest) =>
    latest.takenBack?.run === run ? { takenBack: { ...takenBack, isPending: false } } : null,
  );
  return null;
}
