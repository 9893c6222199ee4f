import { setImmediate as nextTurn } from 'node:timers/promises';
import { groupBy } from '../../collections.js';
import { teamsSeenBy } from '../access/seen.js';
import type { Context } from '../context.js';
import { getRoster } from '../people/roster.js';
import type { AnySetStaff } from '../team-sets/set-staff.js';
import { isInSet } from '../team-sets/students.js';
import { getSet } from '../team-sets/team-set.js';
import { surveyAnswers } from './answers.js';
import { type Attention, attentionFor, type MoodAnswer } from './attention.js';
import { type CheckIn, isCheckIn, isSurveyOpen, surveysOf } from './survey.js';

export interface TeamTrend extends Attention {
  key: number;
  name: string;
  /** Empty for a team that is no longer published. */
  members: string[];
  /** For each check-in, oldest first, what those who were in it then said. */
  answers: (MoodAnswer & { hasComment: boolean })[][];
}

export interface CheckInTrend {
  checkIns: CheckIn[];
  /** Those that need attention first. */
  teams: TeamTrend[];
}

/** Each team over time, from the answers of the students whom the staff see. `latest` leaves out older check-ins. */
export async function checkInTrend(context: Context, staff: AnySetStaff, latest = Infinity): Promise<CheckInTrend> {
  const set = await getSet(context, staff.setId);
  const { byId } = await getRoster(context, set.courseId);
  const checkIns = (await surveysOf(context, set.id)).filter(isCheckIn).slice(-latest);
  const byTeam: Map<number, TeamTrend['answers'][0]>[] = [];
  for (const { id } of checkIns) {
    const given = (await surveyAnswers.find(context.store, { scope: set.id, tag: id })).flatMap(
      ({ memberId, checkIns: said = [] }) => (staff.sees(memberId) ? said.map((one) => ({ memberId, ...one })) : []),
    );
    byTeam.push(groupBy(given, ({ teamKey }) => teamKey));
    await nextTurn();
  }
  const published = teamsSeenBy(staff, set.publication?.teams ?? []);
  const former = set.formerTeams
    .filter(({ key }) => byTeam.some((answers) => answers.has(key)) && !published.some((team) => team.key === key))
    .map((team) => ({ ...team, members: [] }));
  const teams = [...published, ...former].map(({ key, name, members: listed }): TeamTrend => {
    const members = listed.filter((id) => isInSet(set, byId.get(id)));
    const answers = byTeam.map((all) => all.get(key) ?? []);
    const history = checkIns.map((one, i) => ({
      isOpen: isSurveyOpen(one, set, context.now()),
      answers: answers[i] ?? [],
    }));
    return { key, name, members, answers, ...attentionFor(members, members.length > 0 ? history : []) };
  });
  return { checkIns, teams: teams.sort((a, b) => b.urgency - a.urgency) };
}
