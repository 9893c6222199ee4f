import type { BestTimes } from '../../course/publishing/meeting-times.js';
import { sum } from '../../formation/numbers.js';
import { hoursText, stretches, weekText } from '../../formation/times/week.js';
import { hasTopics } from '../../formation/topics/topic.js';
import type { Availability, FormationSettings, Topic } from '../../formation/types.js';
import { availabilityText, zoneText } from '../../reports/answers-text.js';
import { counted } from '../../roster/text.js';

const ranked = (names: string[]): string => names.map((name, i) => `${i + 1}. ${name}`).join('; ');

export const timeWords = {
  button: 'My times',
  anyTime: 'Any time suits me',
  blocks: 'Tick when you are free',
  typed: 'Or type it, as in "weekday evenings, not Friday"',
  zone: 'Your time zone',
  itWasTimes: 'Save as my times',
  ask: 'Your team will need a time to meet each week. When are you usually free?',
  free: (value: Availability | null, courseZone: string): string =>
    value === null
      ? 'Any time suits you.'
      : value.free.length === 0
        ? 'You are never free.'
        : `You are free ${availabilityText(value, courseZone)}.`,
  tooShort: (value: Availability | null, hours: number): string | false =>
    value !== null &&
    stretches(value.free, 60 * hours).length === 0 &&
    `Teams need ${hoursText(hours)} in a row, so please add a longer stretch if you can.`,
  notUnderstood:
    'I couldn\'t read those times, so nothing was saved. Write days and hours, as in "Mon 9-12; Thu after 5pm".',
  nothingGiven: 'Nothing was ticked or typed, so nothing was saved.',
  unsure: (times: string): string => `I can read that as your free times, ${times}, but I have not saved them.`,
  /** For one member, or with no id for the whole team. */
  best({ hours, byZone }: BestTimes, memberId?: string): string[] {
    if (byZone[0]?.times.length === 0)
      return [`I found no ${hoursText(hours)} in a row that suit all of you, so you will need to agree on a time.`];
    return byZone
      .filter(({ memberIds }) => memberId === undefined || memberIds.includes(memberId))
      .map(({ times, timeZone }) => `Best times to meet: ${weekText(times)} (${zoneText(timeZone)}).`);
  },
};

export const topicWords = {
  button: 'My topics',
  anyTopic: 'Any topic suits me',
  choice: (rank: number): string => `Choice ${rank}`,
  typed: 'Their numbers or names, best first',
  ask: (most: number): string => `Each team gets a topic. Rank up to ${most}, best first.`,
  ranked: (names: string[]): string => (names.length > 0 ? `Your topics: ${ranked(names)}.` : 'Any topic suits you.'),
  rankMore: 'If those are full you may get any topic, so rank a few more if you can.',
  notUnderstood: 'That is not a list of the topics on offer, so nothing was saved.',
  listChanged: 'The list of topics has changed, so nothing was saved. Here it is now.',
  nothingGiven: 'No topic was chosen, so nothing was saved.',
  unsure: 'If that was your ranking of topics, it is not saved yet. Check it here, and save it.',
};

const placesText = (topics: readonly Topic[]): string =>
  `${counted(topics.length, 'topic')} with ${counted(sum(topics.map(({ teams, max }) => teams * max)), 'place')}`;

export const topicListWords = {
  saved: (setName: string, topics: Topic[]): string =>
    `${setName} now has ${placesText(topics)}, for students to rank. "set topics off" takes them away.`,
  line: ({ name, teams, min, max, required, sections = [] }: Topic): string =>
    `${name}: ${counted(teams, 'team')} of ${min === max ? min : `${min} to ${max}`}${required ? ', required' : ''}${sections.length > 0 ? `, for ${sections.join(', ')}` : ''}`,
};

/** For staff, of one student. */
export const answerWords = {
  title: (student: string, setName: string): string => `The answers of ${student} for ${setName}`,
  notAsked: (student: string): string => `${student} is not in this team set, and has no answers in it.`,
};

/** For students who ask how teams are made. */
export const timeAndTopicAims = (settings: FormationSettings): string[] => [
  ...(settings.meet ? [`Every team shares ${hoursText(settings.meet)} in a row each week, if it can.`] : []),
  ...(hasTopics(settings) ? ['You get a topic that you ranked, and a high one, if there is room.'] : []),
];

/** Lines of the staff's settings. Neither is listed until it is used. */
export function timeAndTopicSettings({ meet, topics = [], friendsFirst }: FormationSettings): string[] {
  return [
    ...(meet
      ? [`meet: ${meet} (students are asked when they are free, and every team shares ${hoursText(meet)} in a row)`]
      : []),
    ...(topics.length > 0
      ? [
          `topics: ${placesText(topics)} (students rank them, and their sizes hold)`,
          `friends first: ${friendsFirst ? 'on (nominations come before topic ranks)' : 'off (topic ranks come before nominations)'}`,
        ]
      : []),
  ];
}
