import { type Staff, unlimited } from '../../course/access/authority.js';
import { newId } from '../../course/courses/course.js';
import { summariseBoard } from '../../course/forming/drafts.js';
import { addStudent, changeStudent } from '../../course/people/by-hand.js';
import type { Member } from '../../course/people/member.js';
import { getRoster } from '../../course/people/roster.js';
import { asStudent } from '../../course/people/student-view.js';
import { isLive } from '../../course/team-sets/team-set.js';
import { FormteamsError } from '../../errors.js';
import { greet } from '../greeting.js';
import { note, type Part } from '../message.js';
import { beginTurn, pin } from '../turn.js';
import { peopleWords } from '../words/people.js';
import { staffLabels, staffWords } from '../words/staff.js';
import { showAnswers } from './answers.js';
import { currentStamp } from './preview.js';
import { ask, isConfirmed, misuse, offer, type StaffCommand, type StaffTurn, stale, studentsIn } from './staff-turn.js';

const maxTextLength = 300;
const emailIn = /<?([^\s,;<>()]+@[^\s,;<>()]+)>?/;
const sectionIn = /(?:\b(?:in|to)\s+)?\bsection:?\s+([^,;]+)/i;
const staffTitles = /instructor|assistant|teacher|tutor|colleague|^(?:dr|prof)\b/i;
const fromTheClass = /\s+(?:from|to|into) (?:the |this )?(?:class|course|module|roster)(?: list)?\b/i;

const goesBy = ({ name, email }: Member, typed: string): boolean =>
  [name, email].some((known) => known?.toLowerCase() === typed.toLowerCase());

async function afterChange(turn: StaffTurn, news: string): Promise<Part> {
  const { context, staff, set } = turn;
  const board = set && isLive(set) ? await summariseBoard(context, staff, set) : null;
  if (!board || board.joined + board.left === 0) return news;
  return [
    news,
    peopleWords.needsRepair,
    offer(turn, staffLabels.repair, 'repair', { stamp: await currentStamp(turn), primary: true }),
  ];
}

function confirm(turn: StaffTurn, question: string, label: string, text: string): Part {
  return [question, ask(turn, { yes: offer(turn, label, 'student', { text, stamp: turn.stamp }) })];
}

async function oneStudent(turn: StaffTurn, typed: string): Promise<Member> {
  const [member, ...others] = await studentsIn(turn, typed);
  if (!member || others.length > 0) throw misuse(turn, 'student');
  return member;
}

/** `isSure` is a yes to this very step. */
type Step = (turn: StaffTurn, staff: Staff, text: string, how: { isSure: boolean; isGuess?: boolean }) => Promise<Part>;

const add: Step = async (turn, staff, text, { isSure }) => {
  const email = emailIn.exec(text)?.[1] ?? null;
  const rest = text.replace(emailIn, ',');
  const section = sectionIn.exec(rest)?.[1]?.trim();
  const [name, ...unread] = rest
    .replace(sectionIn, ',')
    .replace(/\b(?:with )?e-?mail\b:?/i, '')
    .split(/[,;()]/)
    .map((part) => part.trim())
    .filter(Boolean);
  if (!name || unread.length > 0 || /\sand\s/i.test(name)) throw misuse(turn, 'student');
  // Any words at all could be a name, as in "add my TA Pat".
  const isPlainName = name.split(' ').every((word) => /^\P{Ll}\P{Lu}/u.test(word) && !staffTitles.test(word));
  if (!(email && isPlainName) && !isSure)
    return confirm(turn, peopleWords.confirmAdd(name, email), peopleWords.addLabel, `add ${text}`);
  const id = await pin(turn, 'id', newId());
  const { member, wasRestored } = await addStudent(turn.context, staff, { name, email, section }, id);
  return afterChange(turn, (wasRestored ? peopleWords.restored : peopleWords.added)(member));
};

const drop: Step = async (turn, staff, text, { isSure, isGuess }) => {
  const { context, membership, inbound } = turn;
  // Once dropped they match no name, and a turn may run twice.
  const isRepeat = membership.stored.pinned?.eventId === inbound.id && 'dropped' in membership.stored.pinned.values;
  const found = isRepeat ? null : await oneStudent(turn, text);
  if (found && !isSure && (isGuess || !goesBy(found, text)))
    return confirm(turn, peopleWords.confirmDrop(found), peopleWords.dropLabel, `drop ${found.email ?? text}`);
  const { member } = await changeStudent(context, staff, await pin(turn, 'dropped', found?.id ?? ''), {
    dropped: true,
  });
  return afterChange(turn, peopleWords.dropped(member, turn.platform));
};

const restore: Step = async (turn, staff, text) => {
  const { members } = await getRoster(turn.context, staff.course.id);
  const found = members.filter((member) => member.role === 'student' && member.dropped && goesBy(member, text));
  const [id, other] = await pin(
    turn,
    'restored',
    found.map((member) => member.id),
  );
  if (!id || other) throw new FormteamsError('not-found', peopleWords.notDropped(text));
  return afterChange(
    turn,
    peopleWords.restored((await changeStudent(turn.context, staff, id, { dropped: false })).member),
  );
};

const edit: Step = async (turn, staff, text) => {
  const [, who, field, value] = /^(.+?),? (name|email|section):? (?:to |is )?(.+)$/i.exec(text) ?? [];
  if (!who || !field) throw misuse(turn, 'student');
  const { id } = await oneStudent(turn, who);
  const { member, isChanged } = await changeStudent(turn.context, staff, id, { [field.toLowerCase()]: value });
  return isChanged ? afterChange(turn, peopleWords.edited(member)) : staffWords.unchanged;
};

const view: Step = async (turn, staff) => {
  const { context, principal } = await asStudent(turn.context, staff, turn.set?.id ?? null);
  const from = { platform: 'web', space: principal.courseId, userId: principal.memberId } as const;
  const greeting = await greet(
    await beginTurn(context, { ...turn.inbound, from, event: { kind: 'open' } }, turn.receivedAt),
  );
  return [note(peopleWords.viewIntro), greeting.flatMap(({ blocks }) => blocks)];
};

const steps = new Map(Object.entries({ add, drop, restore, edit, view }));

export async function student(turn: StaffTurn, command: StaffCommand): Promise<Part> {
  const [word = '', ...rest] = command.text.replace(fromTheClass, '').split(/\s+/);
  // It shows only what an assistant may see, so it needs no more than their limits allow.
  if (/^(?:answers?|show)$/i.test(word)) return showAnswers(turn, await oneStudent(turn, rest.join(' ')));
  const step = steps.get(word.toLowerCase());
  if (!step || command.text.length > maxTextLength) throw misuse(turn, 'student');
  const isSure = isConfirmed(turn, command);
  if (command.stamp !== undefined && !isSure) throw stale();
  return step(turn, unlimited(turn.staff), rest.join(' '), { isSure, isGuess: command.isGuess });
}
