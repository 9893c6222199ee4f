import { setImmediate as nextTurn } from 'node:timers/promises';
import { peerFactors } from '../../marks/peers/factors.js';
import { describeFlag, peerFlags } from '../../marks/peers/flags.js';
import { distinguish } from '../../names/distinguish.js';
import { setsSeenBy } from '../access/seen.js';
import type { Context } from '../context.js';
import { getRoster } from '../people/roster.js';
import { answersOf } from '../questions/answers.js';
import { teammates } from '../questions/teammates.js';
import type { SetStaff } from '../team-sets/set-staff.js';
import { getSet } from '../team-sets/team-set.js';
import { countedIn, type Rated, surveyAnswersOf } from './answers.js';
import { ratedTeam } from './ratings.js';
import { getReview, type SurveyTeam, teamsAsked } from './survey.js';

export interface RatingSeen extends Omit<Rated, 'memberId'> {
  rater: string;
  ratee: string;
  /** False for a draft, and for a rating of a former teammate. */
  counts: boolean;
}

export interface TeamResults {
  key: number;
  name: string;
  /** Reasons to look, as sentences. They change no mark. */
  flags: string[];
  students: { id: string; factor: number; hasAnswered: boolean }[];
  /** All that its members have saved. */
  ratings: RatingSeen[];
}

/** Who gave what, with the factors and flags. The teams with most flags come first. */
export async function reviewResults(context: Context, staff: SetStaff, reviewId: string): Promise<TeamResults[]> {
  const review = await getReview(context, staff.setId, reviewId);
  const { selfRatings } = review;
  const roster = await getRoster(context, review.courseId);
  const answerOf = await surveyAnswersOf(context, review);
  // Friends are friends in whichever set they asked for each other, and a set that copies its teams asked nobody.
  const sets = await setsSeenBy(context, staff);
  const choices = await Promise.all(sets.map(({ id }) => answersOf(context, id, teammates)));
  const named = (id: string): string[] => choices.flatMap((choicesOf) => choicesOf(id).value);
  function resultsOf(team: SurveyTeam): TeamResults {
    const rated = [ratedTeam(review, team, answerOf)];
    const members = team.members.flatMap((id) => roster.byId.get(id) ?? []);
    const labels = distinguish(members);
    const nameOf = (id: string): string => labels.get(id) ?? roster.byId.get(id)?.name ?? id;
    return {
      key: team.key,
      name: team.name,
      flags: peerFlags(rated, { selfRatings, named }).map((flag) => describeFlag(flag, nameOf)),
      students: peerFactors(rated, { selfRatings }).map(({ id, factor, hasAnswered }) => ({ id, factor, hasAnswered })),
      ratings: team.members.flatMap((rater) => {
        const counted: Rated[] = countedIn(review, team, answerOf(rater));
        return (answerOf(rater).ratings ?? []).map((one) => {
          const { memberId: ratee, ...said } = one;
          return { ...said, rater, ratee, counts: counted.includes(one) };
        });
      }),
    };
  }
  const teams: TeamResults[] = [];
  for (const team of teamsAsked(review, await getSet(context, staff.setId), roster)) {
    teams.push(resultsOf(team));
    await nextTurn();
  }
  return teams.sort((a, b) => b.flags.length - a.flags.length);
}
