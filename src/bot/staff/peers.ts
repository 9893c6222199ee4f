import { followCurrentTeams } from '../../course/assessment/change.js';
import { releaseEffects, releaseFeedback } from '../../course/assessment/release.js';
import { plannedReview, type ReviewOptions, startReview } from '../../course/assessment/start.js';
import { surveyStatus } from '../../course/assessment/status.js';
import { isReview, type Review, surveysOf } from '../../course/assessment/survey.js';
import { list, note, type Part } from '../message.js';
import { pin } from '../turn.js';
import { moment } from '../words/format.js';
import { staffSurveyLabels as labels, staffSurveyWords as words } from '../words/staff-surveys.js';
import {
  ask,
  isConfirmed,
  misuse,
  offer,
  onSetMeant,
  type StaffCommand,
  type StaffTurn,
  setMeant,
  stale,
} from './staff-turn.js';
import { reviewNews } from './survey-news.js';
import { begun, begunBefore, sharedSteps, surveyDeadlineIn, takeStep } from './survey-steps.js';

const selfRatingsSaid = /,?\s*\b(?:(without|no)|with) self(?:[- ]?(?:ratings?|assessment))?\b,?/i;

function optionsIn(turn: StaffTurn, text: string): ReviewOptions {
  const said = selfRatingsSaid.exec(text);
  const when = text.replace(selfRatingsSaid, ' ').trim();
  return {
    selfRatings: said ? said[1] === undefined : undefined,
    deadline: when === '' ? undefined : surveyDeadlineIn(turn, when),
  };
}

/** It reaches every student, so the staff see first what they would be asked. */
async function open(turn: StaffTurn, command: StaffCommand, text: string, latest: Review | undefined): Promise<Part> {
  const { context, staff, platform } = turn;
  const options = optionsIn(turn, text);
  if (isConfirmed(turn, command)) return begun(turn, await startReview(context, onSetMeant(turn), options));
  const review = await plannedReview(context, onSetMeant(turn), options);
  const { students } = await surveyStatus(context, onSetMeant(turn), review);
  // The button carries the time itself, since "Friday" may be another day by the time it is pressed.
  const exact = `open ${new Date(review.deadline).toISOString()} ${review.selfRatings ? 'with' : 'without'} self`;
  return [
    words.confirmReview(students.length, review.selfRatings, moment(review.deadline, staff.course.timeZone)),
    list(review.criteria.map(({ name }) => name)),
    note(words.otherSettings(platform)),
    ask(turn, { yes: offer(turn, labels.open, 'peers', { text: exact, stamp: latest?.id ?? '', primary: true }) }),
  ];
}

async function release(turn: StaffTurn, command: StaffCommand, { id }: Review): Promise<Part> {
  const { context } = turn;
  if (isConfirmed(turn, command) && command.text === 'release now')
    return words.released((await releaseFeedback(context, onSetMeant(turn), id)).students);
  const effects = await releaseEffects(context, onSetMeant(turn), id);
  const yes = offer(turn, labels.release, 'peers', { text: 'release now', stamp: id });
  return [words.release(effects), effects.comments > 0 && words.readFirst, ask(turn, { yes })];
}

export async function peers(turn: StaffTurn, command: StaffCommand): Promise<Part> {
  const { context, platform } = turn;
  const all = (await surveysOf(context, setMeant(turn).id)).filter(isReview);
  const [, word = '', rest = ''] = /^(\S*)\s*(.*)$/s.exec(command.text) ?? [];
  const step = word.toLowerCase();
  const count = step === '' ? all.length : await pin(turn, 'reviews', all.length);
  const [latest, started] = [all[count - 1], all[count]];
  if (command.stamp !== undefined && command.stamp !== (latest?.id ?? '')) throw stale();
  if (step === 'open' || step === 'start' || (step === '' && !latest))
    return started ? begunBefore(turn, started) : open(turn, command, rest, latest);
  if (!latest) return words.noReview(platform);
  if (step === '' || (step === 'status' && rest === '')) return reviewNews(turn, latest);
  if (step === 'release' && /^(?:now|(?:the )?feedback)?$/i.test(rest)) return release(turn, command, latest);
  if (step === 'teams' && rest === '')
    return followCurrentTeams(context, onSetMeant(turn), latest.id).then(() => words.teamsUpdated);
  const shared = sharedSteps.find((one) => one === step);
  if (!shared) throw misuse(turn, 'peers');
  return takeStep(turn, latest, shared, rest);
}
