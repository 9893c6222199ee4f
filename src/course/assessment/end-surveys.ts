// A survey is about published teams, so archiving them or taking them back ends it.
import type { Context } from '../context.js';
import type { TeamSet } from '../team-sets/team-set.js';
import { changeSurvey, closedAt, isCheckIn, isSurveyOpen, lastDeadline, type Survey, surveysOf } from './survey.js';

const repeats = (survey: Survey): boolean => isCheckIn(survey) && survey.repeat !== null;

/** What `endSurveys` would do, in whole sentences. */
export async function surveysToEnd(context: Context, set: TeamSet): Promise<string[]> {
  const all = await surveysOf(context, set.id);
  const open = all.filter((survey) => isSurveyOpen(survey, set, context.now()));
  return [
    ...open.map(({ name }) => `${name} closes now, and keeps its answers.`),
    ...(all.some(repeats) ? ['Check-ins stop repeating.'] : []),
  ];
}

export async function endSurveys(context: Context, setId: string): Promise<void> {
  const now = context.now();
  for (const survey of await surveysOf(context, setId)) {
    if (now < lastDeadline(survey) || repeats(survey))
      await changeSurvey(context, survey, (latest) => ({
        ...closedAt(latest, now),
        ...(repeats(latest) && { repeat: null }),
      }));
  }
}
