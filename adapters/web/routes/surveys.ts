// Check-ins and peer reviews, for the staff.
import { z } from 'zod';
import { surveyWords } from '../../../src/bot/words/surveys.js';
import { rosterSeenBy } from '../../../src/course/access/seen.js';
import {
  closeSurvey,
  extendForStudent,
  extendSurvey,
  followCurrentTeams,
  remindOfSurvey,
  repeatCheckIns,
  rewordCriteria,
} from '../../../src/course/assessment/change.js';
import { checkInTrend, type TeamTrend } from '../../../src/course/assessment/check-in-trend.js';
import type { ReviewSettings } from '../../../src/course/assessment/criteria.js';
import { ratingsTable } from '../../../src/course/assessment/ratings-table.js';
import {
  hideComment,
  releaseEffects,
  releaseFeedback,
  withdrawFeedback,
} from '../../../src/course/assessment/release.js';
import { reviewResults, type TeamResults } from '../../../src/course/assessment/review-results.js';
import {
  type Repeat,
  startCheckIn,
  startReview,
  usualDeadline,
  usualSettings,
} from '../../../src/course/assessment/start.js';
import { type SurveyStatus, surveyStatus } from '../../../src/course/assessment/status.js';
import { type CheckIn, getReview, isReview, type Review, surveysOf } from '../../../src/course/assessment/survey.js';
import type { Context } from '../../../src/course/context.js';
import { studentLabels } from '../../../src/course/people/labels.js';
import type { AnySetStaff } from '../../../src/course/team-sets/set-staff.js';
import { encodeFile } from '../encoded-file.js';
import { instantOf } from '../local-time.js';
import { forAnySet, forSet, type Route } from '../route.js';

/** Students' names, as pairs of id and name. */
export type Names = [id: string, name: string][];

export interface CheckInsView {
  checkIns: Pick<CheckIn, 'id' | 'name' | 'openedAt'>[];
  latest: (SurveyStatus & Pick<CheckIn, 'repeat'>) | null;
  teams: TeamTrend[];
  names: Names;
}

export interface ReviewsView {
  reviews: Pick<Review, 'id' | 'name'>[];
  /** What a new one starts from. */
  usual: ReviewSettings & { deadline: number };
  /** What students are told of who will see what. */
  whoSees: string;
}

export interface ReviewView extends SurveyStatus, Pick<Review, 'criteria' | 'selfRatings' | 'releasedAt'> {
  teams: TeamResults[];
  names: Names;
}

const namesSeenBy = async (context: Context, staff: AnySetStaff): Promise<Names> => [
  ...studentLabels(await rosterSeenBy(context, staff)),
];

const time = z.string().max(40);
const repeat = z.strictObject({ days: z.number(), until: time.optional() }).nullable();
const criteria = z
  .array(z.strictObject({ name: z.string().max(500), levels: z.array(z.string().max(500)).max(20).optional() }))
  .max(50);

const timeIn = ({ course }: AnySetStaff, text: string): number => instantOf(text, course.timeZone);

const repeatIn = (staff: AnySetStaff, given: z.infer<typeof repeat>): Repeat | null =>
  given && { days: given.days, until: given.until === undefined ? undefined : timeIn(staff, given.until) };

const at = '/courses/:course/sets/:set';

const checkInRoutes: Route[] = [
  forAnySet(`GET ${at}/check-ins`, async ({ context }, staff): Promise<CheckInsView> => {
    const { checkIns, teams } = await checkInTrend(context, staff);
    const latest = checkIns.at(-1);
    return {
      checkIns: checkIns.map(({ id, name, openedAt }) => ({ id, name, openedAt })),
      latest: latest ? { ...(await surveyStatus(context, staff, latest)), repeat: latest.repeat } : null,
      teams: latest ? teams : [],
      names: latest ? await namesSeenBy(context, staff) : [],
    };
  }),
  forSet(`POST ${at}/check-ins`, async ({ context, body }, staff) => {
    const given = await body(z.strictObject({ repeat: repeat.optional() }));
    const { id } = await startCheckIn(context, staff, { repeat: given.repeat && repeatIn(staff, given.repeat) });
    return { id };
  }),
  forSet(`PATCH ${at}/check-ins`, async ({ context, body }, staff) => {
    await repeatCheckIns(context, staff, repeatIn(staff, (await body(z.strictObject({ repeat }))).repeat));
  }),
];

const ofReview = `${at}/reviews/:survey`;

const reviewRoutes: Route[] = [
  forSet(
    `GET ${at}/reviews`,
    async ({ context }, staff): Promise<ReviewsView> => ({
      reviews: (await surveysOf(context, staff.setId)).filter(isReview).map(({ id, name }) => ({ id, name })),
      whoSees: surveyWords.whoSeesReview,
      usual: {
        ...usualSettings(staff.course),
        deadline: usualDeadline(context.now(), staff.course.timeZone),
      },
    }),
  ),
  forSet(`POST ${at}/reviews`, async ({ context, body }, staff) => {
    const { deadline, ...settings } = await body(
      z.strictObject({ deadline: time, criteria, selfRatings: z.boolean() }).partial(),
    );
    const until = deadline === undefined ? undefined : timeIn(staff, deadline);
    return { id: (await startReview(context, staff, { ...settings, deadline: until })).id };
  }),
  forSet(`GET ${ofReview}`, async ({ context, param }, staff): Promise<ReviewView> => {
    const review = await getReview(context, staff.setId, param('survey'));
    return {
      ...(await surveyStatus(context, staff, review)),
      ...{ criteria: review.criteria, selfRatings: review.selfRatings, releasedAt: review.releasedAt },
      teams: await reviewResults(context, staff, review.id),
      names: await namesSeenBy(context, staff),
    };
  }),
  forSet(`PATCH ${ofReview}`, async ({ context, param, body }, staff) => {
    await rewordCriteria(context, staff, param('survey'), (await body(z.strictObject({ criteria }))).criteria);
  }),
  forSet(`GET ${ofReview}/export`, async ({ context, param }, staff) => {
    const bytes = await context.files.writeCsv(await ratingsTable(context, staff, param('survey')));
    return encodeFile({ name: 'peer-ratings.csv', bytes });
  }),
  forSet(`POST ${ofReview}/extensions`, async ({ context, param, body }, staff) => {
    const { member, deadline } = await body(z.strictObject({ member: z.string(), deadline: time.nullable() }));
    await extendForStudent(context, staff, param('survey'), member, deadline === null ? null : timeIn(staff, deadline));
  }),
  forSet(`POST ${ofReview}/teams`, async ({ context, param }, staff) => {
    await followCurrentTeams(context, staff, param('survey'));
  }),
  forSet(`PATCH ${ofReview}/comments`, async ({ context, param, body }, staff) => {
    const comment = await body(z.strictObject({ rater: z.string(), ratee: z.string(), isHidden: z.boolean() }));
    await hideComment(context, staff, param('survey'), comment);
  }),
  forSet(`GET ${ofReview}/release`, ({ context, param }, staff) => releaseEffects(context, staff, param('survey'))),
  forSet(`POST ${ofReview}/release`, ({ context, param }, staff) => releaseFeedback(context, staff, param('survey'))),
  forSet(`DELETE ${ofReview}/release`, ({ context, param }, staff) =>
    withdrawFeedback(context, staff, param('survey')),
  ),
];

const ofEither = `${at}/surveys/:survey`;

export const surveyRoutes: Route[] = [
  ...checkInRoutes,
  ...reviewRoutes,
  forSet(`POST ${ofEither}/remind`, ({ context, param }, staff) => remindOfSurvey(context, staff, param('survey'))),
  forSet(`POST ${ofEither}/extend`, async ({ context, param, body }, staff) => {
    const { deadline } = await body(z.strictObject({ deadline: time }));
    await extendSurvey(context, staff, param('survey'), timeIn(staff, deadline));
  }),
  forSet(`POST ${ofEither}/close`, async ({ context, param }, staff) => {
    await closeSurvey(context, staff, param('survey'));
  }),
];
