import { saveAnswer } from '../../course/questions/answering.js';
import { getAnswer } from '../../course/questions/answers.js';
import { maxRanked, rankedNow, topicRanking, topicsFor } from '../../course/questions/topics.js';
import type { TeamSet } from '../../course/team-sets/team-set.js';
import { digest } from '../../digest.js';
import { range, sum } from '../../formation/numbers.js';
import { mostTopics, topicKey } from '../../formation/topics/topic.js';
import type { Button, FormValues, Input } from '../../ports/chat.js';
import { shorten } from '../../shorten.js';
import { type Action, button } from '../actions.js';
import { list, type Part } from '../message.js';
import { labels } from '../words/choices.js';
import { topicWords } from '../words/times-and-topics.js';
import type { StudentContext, StudentTurn } from './student-turn.js';

export function topicsButton(
  { student }: StudentContext,
  set: TeamSet,
  label = topicWords.button,
  value?: string,
): Button {
  return button(label, { course: student.course.id, set: set.id, step: 'topics', value });
}

/** It follows from the name, so an old form cannot pick another topic once the list has changed. */
const optionValue = (name: string): string => digest(name).slice(0, 16);

const listDigest = (offered: string[]): string => digest(offered).slice(0, 16);

/** The topics that the text lists, in order. Null unless it is nothing but a list of them. */
export function topicsIn(text: string, offered: readonly string[]): string[] | null {
  const longestFirst = offered
    .map((name) => ({ name, key: topicKey(name) }))
    .sort((a, b) => b.key.length - a.key.length);
  const found: string[] = [];
  let rest = topicKey(text);
  while (rest !== '') {
    const next = longestFirst.find(
      ({ key }) => rest.startsWith(key) && !/^[\p{L}\p{N}+#]/u.test(rest.slice(key.length)),
    );
    const numbered = new RegExp(`^${found.length + 1}[.)]`);
    const between = /^([\s,;.>]|(then|and|please)\b|(my )?topics?:)/.exec(rest) ?? numbered.exec(rest);
    const taken = next?.key ?? between?.[0];
    if (taken === undefined) return null;
    if (next) found.push(next.name);
    rest = rest.slice(taken.length);
  }
  return found.length > 0 ? [...new Set(found)] : null;
}

/** A box for a list that was shown with numbers. Its button says which list that was. */
function boxForm(turn: StudentTurn, set: TeamSet, initial: string): Part {
  const listed = listDigest(topicsFor(set, turn.student.member));
  return {
    inputs: [{ kind: 'text', id: 'typed', label: topicWords.typed, maxLength: 3000, initial: initial || undefined }],
    submit: { ...topicsButton(turn, set, labels.save, listed), primary: true },
  };
}

/** A menu for each choice. Where a message cannot hold that many, or a menu would cut two names alike, a list and a box. */
export function topicsForm(turn: StudentTurn, set: TeamSet, initial: string[]): Part {
  const offered = topicsFor(set, turn.student.member);
  const options = offered.map((name) => ({ label: shorten(name, 75), value: optionValue(name) }));
  const choices = Math.min(maxRanked, offered.length);
  const fits =
    choices * offered.length <= 300 &&
    choices * sum(options.map(({ label }) => label.length)) <= 8000 &&
    new Set(options.map(({ label }) => label)).size === offered.length;
  const kept = initial.filter((name) => offered.includes(name));
  const anyTopic = topicsButton(turn, set, topicWords.anyTopic, 'any');
  if (!fits) {
    const numbered = offered.map((name, i) => `${i + 1}: ${name}`);
    return [list(numbered, mostTopics), boxForm(turn, set, kept.join('\n')), anyTopic];
  }
  const inputs = range(choices).map(
    (i): Input => ({
      kind: 'select',
      id: `choice-${i}`,
      label: topicWords.choice(i + 1),
      options,
      initial: kept[i] && optionValue(kept[i]),
    }),
  );
  return [
    inputs.length > 0 && { inputs, submit: { ...topicsButton(turn, set, labels.save), primary: true } },
    anyTopic,
  ];
}

export async function saveTopics(turn: StudentTurn, set: TeamSet, names: string[]): Promise<Part> {
  const { context, student } = turn;
  const { value } = await saveAnswer(context, student, set.id, topicRanking, names.slice(0, maxRanked));
  const areFew = value.length > 0 && value.length < Math.min(3, topicsFor(set, student.member).length - 1);
  return [
    `Saved. ${topicWords.ranked(value)}`,
    names.length > maxRanked && `Only ${maxRanked} count.`,
    areFew && topicWords.rankMore,
  ];
}

function saveBox(turn: StudentTurn, set: TeamSet, typed: string, listed?: string): Part | Promise<Part> {
  const offered = topicsFor(set, turn.student.member);
  const byName = topicsIn(typed, offered);
  if (byName) return saveTopics(turn, set, byName);
  if (listed !== listDigest(offered)) return [topicWords.listChanged, topicsForm(turn, set, [])];
  const numbers = /^[\d\s,;]+$/.test(typed) ? (typed.match(/\d+/g) ?? []) : [];
  const byNumber = numbers.flatMap((number) => offered[Number(number) - 1] ?? []);
  if (numbers.length > 0 && byNumber.length === numbers.length) return saveTopics(turn, set, [...new Set(byNumber)]);
  return [typed ? topicWords.notUnderstood : topicWords.nothingGiven, boxForm(turn, set, typed)];
}

function saveMenus(turn: StudentTurn, set: TeamSet, values: FormValues): Part | Promise<Part> {
  const offered = topicsFor(set, turn.student.member);
  const open = (set.settings.topics ?? []).filter(({ name }) => offered.includes(name));
  const picked = range(maxRanked).flatMap((i) => values[`choice-${i}`] ?? []);
  const known = picked.flatMap(
    (value) =>
      open.find(({ name, formerNames = [] }) => [name, ...formerNames].map(optionValue).includes(value))?.name ?? [],
  );
  if (known.length < picked.length) return [topicWords.listChanged, topicsForm(turn, set, known)];
  if (known.length === 0) return [topicWords.nothingGiven, topicsForm(turn, set, [])];
  return saveTopics(turn, set, [...new Set(known)]);
}

/** The button opens the form, unless it says that any topic will do. */
export async function pressTopics(turn: StudentTurn, set: TeamSet, { value }: Action): Promise<Part> {
  const { context, student, inbound } = turn;
  if (inbound.event.kind === 'form') {
    const { values } = inbound.event;
    const typed = values.typed?.[0]?.trim() ?? '';
    return typed || value ? saveBox(turn, set, typed, value) : saveMenus(turn, set, values);
  }
  if (value === 'any') return saveTopics(turn, set, []);
  const saved = await getAnswer(context, set.id, topicRanking, student.member.id);
  return [topicWords.ask(maxRanked), topicsForm(turn, set, rankedNow(set.settings)(saved.value))];
}
