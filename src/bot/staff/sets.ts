import { unlimited } from '../../course/access/authority.js';
import { audit } from '../../course/courses/audit.js';
import { isCalled } from '../../course/team-sets/configure.js';
import { createSet, type NewSet } from '../../course/team-sets/create.js';
import { isLive, type TeamSet } from '../../course/team-sets/team-set.js';
import { list, note, type Part } from '../message.js';
import { pin } from '../turn.js';
import { setWords } from '../words/sets.js';
import { staffLabels } from '../words/staff.js';
import { readChange, setCalled } from './settings.js';
import { misuse, offer, type StaffCommand, type StaffContext, type StaffTurn, statusOf } from './staff-turn.js';

const maxButtons = 10;

export const setLines = ({ staff }: StaffContext, sets: readonly TeamSet[]): Part =>
  list(sets.map((set) => setWords.line(set, staff.course.timeZone)));

export async function listSets(turn: StaffTurn): Promise<Part> {
  const { sets, platform } = turn;
  return [
    sets.length === 0 ? setWords.none : [setWords.intro(turn.staff.course.title), setLines(turn, sets)],
    note(setWords.hint(platform, sets.at(-1)?.name)),
    sets.slice(-maxButtons).map((set) => offer({ ...turn, set }, set.name, 'status')),
  ];
}

const beforeAnOption =
  /\s*,\s*(?=(?:teams of|size|review|gender|sections?|only|avoid(?:ing)?|copy(?:ing)?)\s)|\s+(?=(?:avoiding|copying)\s)/i;

/** Reads "Lab pairs, size 2, avoid Project" and "Project 2, copy Project". */
function readNewSet(turn: StaffTurn, text: string): NewSet {
  const [first = '', ...options] = text.replace(/^(?:team )?set\b(?: called| named)?:?\s*/i, '').split(beforeAnOption);
  const name = first.replace(/^["“](.+)["”]$/, '$1');
  if (name === '') throw misuse(turn, 'new');
  const wanted: NewSet = { name, notify: true };
  for (const option of options) {
    const source = /^copy(?:ing)?\s+(.+)/i.exec(option)?.[1];
    const change: Partial<NewSet> | undefined = source
      ? { copyOf: setCalled(turn.sets, source).id }
      : readChange(turn, option.replace(/^teams of/i, 'size'))?.set;
    if (!change) throw misuse(turn, 'new');
    Object.assign(wanted, change, { settings: { ...wanted.settings, ...change.settings } });
  }
  return wanted;
}

export async function newSet(turn: StaffTurn, { text }: StaffCommand): Promise<Part> {
  const { context, staff, sets, platform } = turn;
  const wanted = readNewSet(turn, text);
  const last = await pin(turn, 'number', sets.at(-1)?.number ?? 0);
  const made = sets.find((one) => one.number > last && isCalled(one, wanted.name));
  if (made) await audit(context, staff, 'start-round', { set: made.id });
  const set = made ?? (await createSet(context, unlimited(staff), wanted));
  turn.set = set;
  const { students } = await statusOf(turn);
  const unnamed = sets.findLast((other) => isLive(other) && !other.isNamed);
  return [
    setWords.started(set, students.length),
    list(setWords.settings(set, sets)),
    wanted.copyOf === undefined
      ? [setWords.nextStep(platform, set.name), offer(turn, staffLabels.open, 'open', { stamp: set.id, primary: true })]
      : setWords.copying(platform),
    unnamed && note(setWords.nameTheOther(platform, unnamed.name)),
  ];
}
