import { chunks } from '../../collections.js';
import { type GivenRating, maxCommentLength } from '../../course/assessment/answer-review.js';
import { type OwnSurvey, ownRatees, type Ratee } from '../../course/assessment/own-surveys.js';
import type { Review } from '../../course/assessment/survey.js';
import { digest } from '../../digest.js';
import { distinguish } from '../../names/distinguish.js';
import type { Form, FormValues, Input } from '../../ports/chat.js';
import { shorten } from '../../shorten.js';
import { copiesThatFit } from '../form-size.js';
import type { Part } from '../message.js';
import { surveyLabels, surveyWords } from '../words/surveys.js';
import { surveyButton } from './survey-button.js';
import { isAboutHarm } from './to-the-staff.js';

type Own = OwnSurvey<Review>;

const mostComments = 10;
const longestName = 60;

export function rateeNamer({ team, roster }: Own): (ratee: Ratee) => string {
  const labels = distinguish(team.members.flatMap((id) => roster.byId.get(id) ?? []));
  return ({ memberId, isSelf }) =>
    isSelf ? surveyLabels.self : (labels.get(memberId) ?? roster.byId.get(memberId)?.name ?? '');
}

function scoreInputs({ criteria }: Review, name: string, { key, scores }: Pick<Ratee, 'key' | 'scores'>): Input[] {
  return criteria.map(({ name: criterion, levels }, i) => ({
    kind: 'select',
    id: `rate.${key}.${i}`,
    label: `${shorten(name, longestName)}: ${criterion}`,
    options: levels.map((level, j) => ({ label: `${j + 1}: ${level}`, value: String(j + 1) })),
    initial: scores[i]?.toString(),
  }));
}

/** A large team is rated in parts, each of whole people. They are cut for the longest name, so that they stay put. */
export function ratingParts(own: Own): Ratee[][] {
  const one = scoreInputs(own.survey, 'x'.repeat(longestName), { key: '', scores: [] });
  return chunks(ownRatees(own), copiesThatFit(one));
}

export const commentParts = (own: Own): Ratee[][] =>
  chunks(
    ownRatees(own).filter(({ isSelf }) => !isSelf),
    mostComments,
  );

export const missingIn = (ratees: readonly Ratee[]): number =>
  ratees.flatMap(({ scores }) => scores).filter((score) => score === null).length;

const inParts = (parts: number, part: number, form: Form): Part => [
  parts > 1 && surveyWords.part(part + 1, parts),
  form,
];

export function ratingForm(own: Own, part: number): Part {
  const parts = ratingParts(own);
  const nameOf = rateeNamer(own);
  const inputs = (parts[part] ?? []).flatMap((ratee) => scoreInputs(own.survey, nameOf(ratee), ratee));
  const submit = { ...surveyButton(own, surveyLabels.save, 'rate', String(part)), primary: true };
  return inParts(parts.length, part, { inputs, submit });
}

/** It says what the form showed, so that an old form does not undo what was saved elsewhere since. */
const commentId = (key: string, shown: string): string => `comment.${key}.${digest(shown).slice(0, 8)}`;

export function commentForm(own: Own, part: number): Part {
  const parts = commentParts(own);
  const nameOf = rateeNamer(own);
  const inputs = (parts[part] ?? []).map(
    (ratee): Input => ({
      kind: 'text',
      id: commentId(ratee.key, ratee.comment),
      label: surveyWords.commentOn(nameOf(ratee)),
      maxLength: maxCommentLength,
      initial: ratee.comment,
    }),
  );
  const submit = { ...surveyButton(own, surveyLabels.saveComments, 'rate-comments', String(part)), primary: true };
  return inParts(parts.length, part, { inputs, submit });
}

/** What either form held. An empty choice changes nothing, and nor does a comment that is as the form showed it. */
export function ratingsIn({ criteria }: Review, values: FormValues): GivenRating[] {
  const ids = Object.keys(values);
  const keys = new Set(ids.flatMap((id) => /^(?:rate|comment)\.(\w+)/.exec(id)?.[1] ?? []));
  return [...keys].map((key) => {
    const id = ids.find((one) => one.startsWith(`comment.${key}.`));
    const text = (id && values[id]?.[0]) ?? '';
    return {
      key,
      scores: criteria.map((_, i) => values[`rate.${key}.${i}`]?.map(Number)[0] ?? null),
      comment: id && id !== commentId(key, text) ? { text, isUrgent: isAboutHarm(text) } : undefined,
    };
  });
}
