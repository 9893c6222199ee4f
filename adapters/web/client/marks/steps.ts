import type { MarksView } from '../../../../src/course/assessment/marks/view.js';
import { percentOf } from '../../../../src/marks/peers/adjust.js';
import { type Criterion, criterionLabels, groupCriteria, individualCriteria } from '../../../../src/marks/types.js';
import { count, listed } from '../shell/wording.js';
import { markText, type StudentRow } from './use-marks.js';

type Step = [name: string, words: string];

/** Enough places for the sum to check out to the mark's two. */
const exact = (value: number): string => String(Number(value.toFixed(4)));

function scoreSteps(view: MarksView, { team, scores, individual, group }: StudentRow): Step[] {
  if (view.scheme === 'team') return [['Team mark', group === null ? 'Not typed yet' : exact(group)]];
  const given = { ...view.teams.find(({ key }) => key === team?.key)?.scores, ...scores };
  function sum(part: readonly Criterion[], total: number | null): string {
    const weighed = part.filter((criterion) => view.weights[criterion] > 0);
    const blank = weighed.filter((criterion) => given[criterion] === undefined);
    if (total === null) return `Blank: ${listed(blank.map((criterion) => criterionLabels[criterion].toLowerCase()))}`;
    const terms = weighed.map((criterion) => `${view.weights[criterion]} × ${given[criterion]}`);
    return `${terms.join(' + ') || 0} = ${exact(total)}`;
  }
  return [
    ['Individual', sum(individualCriteria, individual)],
    ['Group', sum(groupCriteria, group)],
  ];
}

function factorWords({ peer, team }: StudentRow): string {
  if (!peer) return '1, as they had no teammates in the peer review';
  const where = peer.team === team?.name ? '' : ` in ${peer.team}, their team for the review`;
  return `${exact(peer.factor)}, rated by ${peer.raters} of ${count(peer.teamSize - 1, 'teammate')}${where}`;
}

/** How a student's mark was reached, before any override. */
export function stepsOf(view: MarksView, student: StudentRow): Step[] {
  const { worked, peer, group, individual, team, override } = student;
  const { weight, penalty } = view.peer;
  const hasReview = view.reviewId !== null;
  const steps: Step[] = [
    ['Team', team?.name ?? 'None. Publish the teams with them in one.'],
    ...scoreSteps(view, student),
  ];
  if (hasReview) steps.push(['Peer factor', factorWords(student)]);
  if (!worked || group === null) return steps;
  if (peer && worked.usedFactor !== peer.factor) steps.push(['Capped at', exact(worked.usedFactor)]);
  if (hasReview) {
    const own = individual ? `${exact(individual)} + ` : '';
    const part = `${exact(1 - weight)} + ${exact(weight)} × ${exact(worked.usedFactor)}`;
    const limit = worked.adjusted > 100 ? ', held to 100' : '';
    steps.push(['Adjusted', `${own}${exact(group)} × (${part}) = ${markText(worked.adjusted)}${limit}`]);
  }
  if (worked.isPenalised) steps.push(['Penalty', `${percentOf(penalty)} off, for not answering the peer review`]);
  if (override) steps.push(['Worked out', markText(worked.mark)]);
  return steps;
}
