import { range } from '../../src/formation/numbers.js';
import { seededRandom } from '../../src/formation/random.js';

/** Three blocks of three hours on each weekday. */
const blocks = range(5).flatMap((day) =>
  [9, 13, 17].map((hour) => [(24 * day + hour) * 60, (24 * day + hour + 3) * 60]),
);

/** Each student is free in each block with this chance, whoever their friends are. */
export function withTimes(students, chance, seed) {
  const random = seededRandom(seed);
  return students.map((student) => ({
    ...student,
    availability: { free: blocks.filter(() => random() < chance), timeZone: null },
  }));
}

export const generateTopics = (count) =>
  range(count).map((i) => ({ name: `Project ${i + 1}`, teams: 1 + (i % 2), min: 3, max: 6 }));

/** The first tenth of the topics draw about a fifth of the choices. */
export function withRankings(students, topics, length, seed) {
  const random = seededRandom(seed);
  return students.map((student) => {
    const ranked = new Set();
    while (ranked.size < length) ranked.add(topics[Math.floor(topics.length * random() ** 1.4)].name);
    return { ...student, topics: [...ranked] };
  });
}

/** Markup, marks that names may not hold, other scripts, and two of the greatest length that differ only at the end. */
export const hostileTopics = [
  '<!channel> <at>Everyone</at> R&D: C#/C++?',
  '*bold* _it_ `code` :smile: [a](https://example.org)',
  '=1+1, "quoted" \\ {{DATE(2027-01-01T00:00:00Z)}}',
  '无人机 🚁 مشروع',
  `${'🚁 Long '.repeat(24)}ending A`,
  `${'🚁 Long '.repeat(24)}ending B`,
];
