import { configureRound, type RoundSettings } from '../../course/collecting.js';
import { type CourseSettings, configureCourse, getCourse } from '../../course/courses.js';
import { currentRound, roundsOf } from '../../course/rounds.js';
import { defaultSettings } from '../../formation/settings.js';
import { list, note, type Part } from '../message.js';
import { moment } from '../words/format.js';
import { staffWords } from '../words/staff.js';
import { type Desk, misuse, type Order } from './desk.js';

type Change = { course?: CourseSettings; round?: RoundSettings };

/** "london" and "europe/london" are Europe/London. Anything else is left for the course to judge. */
function zoneCalled(typed: string): string {
  const wanted = typed.toLowerCase().replaceAll(' ', '_');
  const found = ['UTC', ...Intl.supportedValuesOf('timeZone')].filter((zone) =>
    `/${zone.toLowerCase()}`.endsWith(`/${wanted}`),
  );
  return (found.length === 1 && found[0]) || typed;
}

function readChange(text: string): Change | null {
  const [, name = '', value = ''] =
    /^(?:the )?(?:team )?(time ?zone|size|review|strict(?: names)?|sections?|gender) (?:to )?(.+)$/i.exec(text) ?? [];
  const word = value.toLowerCase();
  const on = /^(?:on|yes|true)$/.test(word) ? true : /^(?:off|no|false)$/.test(word) ? false : null;
  switch (name.toLowerCase().replace(/ names| |s$/g, '')) {
    case 'timezone':
      return { course: { timeZone: zoneCalled(value) } };
    case 'size':
      return /^\d+$/.test(word) ? { round: { settings: { size: Number(word), teamCount: null } } } : null;
    case 'review':
      return on === null ? null : { round: { review: on } };
    case 'strict':
      return on === null ? null : { course: { strictNames: on } };
    case 'section':
      return on === null ? null : { round: { settings: { bySection: on } } };
    case 'gender': {
      const isolation =
        word === 'both' || word === 'women' ? word : on || word === 'auto' ? 'auto' : on === false ? 'off' : null;
      return isolation && { round: { settings: { isolation } } };
    }
    default:
      return null;
  }
}

export async function set(desk: Desk, { text }: Order): Promise<Part> {
  const { context, staff, platform } = desk;
  const change = text === '' ? {} : readChange(text);
  if (!change) throw misuse(desk, 'set');
  if (change.course) await configureCourse(context, staff, change.course);
  if (change.round) await configureRound(context, staff, change.round);

  const course = await getCourse(context, staff.course.id);
  // A new round takes over the settings of the last, archived or not.
  const { settings = defaultSettings, review = false } = (await roundsOf(context, course.id)).at(-1) ?? {};
  const round = await currentRound(context, course.id);
  const deadline = change.course?.timeZone && round?.state === 'collecting' ? round.deadline : null;
  return [
    staffWords.settingsIntro(course.title, text !== ''),
    list(staffWords.settings(course, settings, review)),
    deadline !== null && staffWords.deadlineStays(moment(deadline, course.timeZone), platform),
    text === '' && note(staffWords.settingsHint(platform)),
  ];
}
