import { unlimited } from '../../course/access/authority.js';
import { type CourseSettings, configureCourse } from '../../course/courses/configure.js';
import type { Course } from '../../course/courses/course.js';
import { configureSet, type SetSettings } from '../../course/team-sets/configure.js';
import { successorOf } from '../../course/team-sets/create.js';
import { isLive, type TeamSet } from '../../course/team-sets/team-set.js';
import { digest } from '../../digest.js';
import { FormteamsError } from '../../errors.js';
import { checkedTimeZone, zoneWarning } from '../../time-zones.js';
import { list, note, type Part } from '../message.js';
import { pin } from '../turn.js';
import { called, calledExactly, setNames } from '../which.js';
import { moment } from '../words/format.js';
import { setWords } from '../words/sets.js';
import { staffWords } from '../words/staff.js';
import { timeAndTopicSettings, topicListWords } from '../words/times-and-topics.js';
import {
  misuse,
  onSetMeantOrNew,
  type StaffCommand,
  type StaffContext,
  type StaffTurn,
  staffTitle,
} from './staff-turn.js';
import { typedTopics } from './topic-list.js';

type Change = { course?: CourseSettings; set?: SetSettings };

const settingPattern =
  /^(?:the )?(?:team )?(time ?zone|size|review|strict(?: names)?|support(?: contact)?|emails|sections?|gender|mixed|outsiders?|(?:grade )?spread|method|meet|topics|friends first|name|only|avoid(?:ing)?) (?:to )?(.+)$/is;

export const changesASet = (text: string): boolean =>
  settingPattern.test(text) && !/^(?:the )?(?:time ?zone|strict|support|emails)/i.test(text);

export function setCalled(sets: readonly TeamSet[], typed: string): TeamSet {
  const found = called(sets, setNames, typed);
  const [set, ...others] = found.some(isLive) ? found.filter(isLive) : found;
  if (set && others.length === 0) return set;
  throw new FormteamsError(
    'not-found',
    setWords.noSuchSet(
      typed,
      sets.map(({ name }) => name),
    ),
  );
}

const listIn = (text: string): string[] => text.split(/\s*(?:,|\band\b)\s*/i).filter(Boolean);

function avoiding(sets: readonly TeamSet[], value: string): SetSettings {
  if (/^(?:none|nobody|off|no)$/i.test(value)) return { avoid: [], avoidEarlier: false };
  if (/^(?:earlier|all|on)(?: (?:team )?sets)?$/i.test(value)) return { avoidEarlier: true };
  const names = calledExactly(sets, setNames, value).length > 0 ? [value] : listIn(value);
  return { avoid: names.map((name) => setCalled(sets, name).id) };
}

/** Reads "size 5", "only sections A and B" and their like. */
export function readChange({ sets, set }: StaffContext, text: string): Change | null {
  const [, name = '', value = ''] = settingPattern.exec(text) ?? [];
  const word = value.toLowerCase();
  const on = /^(?:on|yes|true)$/.test(word) ? true : /^(?:off|no|false)$/.test(word) ? false : null;
  switch (name.toLowerCase().replace(/ names| |s$|ing$/g, '')) {
    case 'timezone':
      if (word === 'gmt') throw new FormteamsError('bad-input', staffWords.whichGmt);
      return { course: { timeZone: checkedTimeZone(value) } };
    case 'size':
      return /^\d+$/.test(word) ? { set: { settings: { size: Number(word), teamCount: null } } } : null;
    case 'name':
      return { set: { name: value.replace(/^["“](.+)["”]$/, '$1') } };
    case 'only':
      return {
        set: { sections: /^(?:all|off|everyone)$/.test(word) ? null : listIn(value.replace(/^sections\s+/i, '')) },
      };
    case 'avoid':
      return { set: avoiding(sets, value) };
    case 'review':
      return on === null ? null : { set: { review: on } };
    case 'strict':
      return on === null ? null : { course: { strictNames: on } };
    case 'support':
    case 'supportcontact':
      return { course: { supportContact: /^(?:none|off)$/.test(word) ? '' : value } };
    case 'email':
      return on === null ? null : { course: { hidesEmails: !on } };
    case 'section':
      return on === null ? null : { set: { settings: { bySection: on } } };
    case 'mixed':
      return on === null ? null : { set: { settings: { preferMixed: on } } };
    case 'outsider':
      return /^(?:allow|avoid)$/.test(word) ? { set: { settings: { allowOutsiders: word === 'allow' } } } : null;
    case 'spread':
    case 'gradespread':
      return /^(?:auto|\d*\.?\d+)$/.test(word)
        ? { set: { settings: { gradeSpread: word === 'auto' ? word : Number(word) } } }
        : null;
    case 'meet': {
      const hours = /^(\d*\.?\d+) ?(?:h|hours?)?$/.exec(word)?.[1];
      return hours || on === false ? { set: { settings: { meet: Number(hours) || null } } } : null;
    }
    case 'topic':
      return on ? null : { set: { settings: { topics: on === false ? [] : typedTopics(value, set?.settings.size) } } };
    case 'friendsfirst':
      return on === null ? null : { set: { settings: { friendsFirst: on } } };
    case 'method':
      return word === 'best' || word === 'paper' ? { set: { settings: { method: word } } } : null;
    case 'gender': {
      const isolation =
        word === 'both' || word === 'women' ? word : on || word === 'auto' ? 'auto' : on === false ? 'off' : null;
      return isolation && { set: { settings: { isolation } } };
    }
    default:
      return null;
  }
}

/** Without the fields that every save touches, and those that a first save only fills in. */
const settingsDigest = (course: Course, set: TeamSet): string =>
  digest(
    [course, { ...set, changes: null, wakeAt: null, createdAt: null, isSizeChosen: null }].map((record) =>
      Object.entries(record)
        .filter(([, value]) => value)
        .sort(([a], [b]) => a.localeCompare(b)),
    ),
  );

/** A command's text has lost its line breaks, which part a list of topics. */
function withItsLines({ inbound: { event } }: StaffTurn, text: string): string {
  const typed = 'text' in event && /^topics /i.test(text) ? /\bset\s+topics:?\s+(.+\n.+)/is.exec(event.text) : null;
  return typed ? `topics ${typed[1]}` : text;
}

export async function showOrChangeSettings(turn: StaffTurn, { text }: StaffCommand): Promise<Part> {
  const { context, staff, platform, sets } = turn;
  const change = text === '' ? {} : readChange(turn, withItsLines(turn, text));
  if (!change) throw misuse(turn, 'set');
  const shownSet = (): TeamSet => turn.set ?? successorOf(context, staff.course, sets.at(-1));
  const before = text === '' ? null : await pin(turn, 'settings', settingsDigest(staff.course, shownSet()));
  const course = change.course ? await configureCourse(context, unlimited(staff), change.course) : staff.course;
  if (change.set) turn.set = await configureSet(context, await onSetMeantOrNew(turn), change.set);
  const set = shownSet();
  const deadline = change.course?.timeZone && set.state === 'collecting' ? set.deadline : null;
  return [
    staffWords.settingsIntro(staffTitle(turn), before === null ? null : before !== settingsDigest(course, set)),
    list([
      ...staffWords.settings(course, set.settings, set.review),
      ...timeAndTopicSettings(set.settings),
      ...setWords.settings(set, sets),
    ]),
    list((change.set?.settings?.topics ?? []).map(topicListWords.line), 10),
    zoneWarning(course.timeZone),
    deadline !== null && staffWords.deadlineStays(moment(deadline, course.timeZone), platform),
    text === '' && note(staffWords.settingsHint(platform)),
  ];
}
