import { describe, expect, test } from 'vitest';
import { weekText } from '../../src/formation/times/week.js';
import { isTopicTable, readTopicList } from '../../src/roster/topic-table.js';
import { column, read, table } from './tables.js';

const times = (reading) => reading.students.map(({ availability }) => availability && weekText(availability.free));

describe('availability', () => {
  test.each([
    [
      'a plain column',
      'availability\nAda Park|Mon 09:00-12:00; Tue 09:00-12:00\nBen Ito|never\nCai Lin|',
      ['Mon, Tue 09:00-12:00', 'never', undefined],
    ],
    [
      'Google, by day',
      'When are you free? [Monday]|When are you free? [Tuesday]\nAda Park|9AM;10AM;noon|Morning, Evening',
      ['Mon 09:00-11:00, 12:00-13:00; Tue 09:00-12:00, 17:00-21:00'],
    ],
    [
      'Google, by hour',
      'Availability [9-11am]|Availability [2-4pm]\nAda Park|Monday, Friday|Friday',
      ['Mon 09:00-11:00; Fri 09:00-11:00, 14:00-16:00'],
    ],
    ['half hours', 'Free [Monday]|Free [Tuesday]\nAda Park|9:00;9:30|10:00', ['Mon 09:00-10:00; Tue 10:00-10:30']],
    ['early hours', 'Free [Monday]|Free [Tuesday]\nAda Park|7:00;8:00|13:00', ['Mon 07:00-09:00; Tue 13:00-14:00']],
    [
      'busy times',
      'When are you UNAVAILABLE? [Monday]|When are you UNAVAILABLE? [Tuesday]\nAda Park|9AM|\nBen Ito|10AM;11AM|9AM',
      ['Mon 10:00-12:00; Tue 09:00-12:00', 'Mon 09:00-10:00; Tue 10:00-12:00'],
    ],
    [
      'Microsoft, a grid',
      'When can you meet?.Monday|When can you meet?.Tuesday\nAda Park|Morning|Not available',
      ['Mon 09:00-12:00'],
    ],
    ['Microsoft, rows alone', 'Monday morning|Monday evening\nAda Park|Yes|No', ['Mon 09:00-12:00']],
    [
      'Microsoft, ticks',
      'When are you free?\nAda Park|Monday morning;Friday 14:00-16:00;',
      ['Mon 09:00-12:00; Fri 14:00-16:00'],
    ],
  ])('%s', (_, text, expected) => expect(times(read(`name|${text}`, { withTimes: true }))).toEqual(expected));

  test('what is not understood is reported with its row', () => {
    const reading = read(
      'name|availability|time_zone\nAda Park|depends|\nBen Ito|Mon 9-12|IST\nCai Lin|Mon 9-12|asia/tokyo',
      { withTimes: true },
    );
    expect(reading.students.map(({ availability }) => availability?.timeZone)).toEqual([undefined, null, 'Asia/Tokyo']);
    expect(reading.warnings).toEqual([
      expect.stringMatching(/row 2: .*"depends"/),
      expect.stringMatching(/row 3: "IST" could be/),
    ]);
  });

  test('it is an ordinary column until it is asked for', () => {
    const { students, warnings } = read('name|availability\nAda Park|depends');
    expect([students[0].attributes, students[0].availability, warnings]).toEqual([
      { availability: 'depends' },
      undefined,
      [],
    ]);
  });
});

describe('rankings', () => {
  const topics = ['Rover', 'C++', 'C#', 'Sun, sea'];
  test.each([
    ['plain', 'topic_2|topic_1\nAda Park|c#|Sun, sea', ['Sun, sea', 'C#']],
    ['Google, by choice', 'Rank them [Top choice]|Rank them [Choice 2]\nAda Park|C++|Rover', ['C++', 'Rover']],
    ['Google, by topic', 'Rank [Rover]|Rank [C++]|Rank [C#]\nAda Park|2nd choice||1st choice', ['C#', 'Rover']],
    ['Microsoft', 'Rank the projects\nAda Park|C#;Sun, sea;Rover;', ['C#', 'Sun, sea', 'Rover']],
  ])('%s', (_, text, expected) => {
    const reading = read(`name|${text}`, { topics });
    expect([column(reading, 'topics'), column(reading, 'nominations'), reading.warnings]).toEqual([
      [expected],
      [[]],
      [],
    ]);
  });

  test('a name that is no topic is reported', () => {
    expect(read('name|topic_1\nAda Park|Rovr', { topics }).warnings).toEqual([
      expect.stringMatching(/row 2: "Rovr" is none of the topics/),
    ]);
  });
});

describe('the list of topics', () => {
  test('has defaults, a title and a total, and optional columns', () => {
    const text = 'Capstone 2027\nProject|Teams|Min|Max|Required|Sections\nRover|2|3|5.0|yes|A; B\nDrone\nTotal|3';
    expect(readTopicList([table(text)], 4).topics).toEqual([
      { name: 'Rover', teams: 2, min: 3, max: 5, required: true, sections: ['A', 'B'] },
      { name: 'Drone', teams: 1, min: 3, max: 5 },
    ]);
  });

  test.each([
    ['a|b\n1|2', 'is not a table of topics'],
    ['topic|teams', 'no topics below it'],
    ['topic|teams\nRover|two', 'row 2: "two" in the column "teams" is not a whole number'],
    ['topic|min|max\nRover|5|3', 'row 2: The sizes for "Rover"'],
    ['topic|teams\nSun| sea|1', 'Put quotes around'],
    ['topic|required\nRover|maybe', 'neither yes nor no'],
    ['topic\nRover\nrover', 'listed twice'],
  ])('%j is refused', (text, message) => expect(() => readTopicList([table(text)], 4).topics).toThrow(message));
});

test('a list of topics passes on how its file was read, and names numbers that it did not use', () => {
  const rows = [
    ['topic', 'most people'],
    ['Rover', '4'],
  ];
  expect(readTopicList([{ source: 'list.csv', rows, notes: ['It was guessed.'] }], 4).warnings).toEqual([
    'It was guessed.',
    expect.stringContaining('the numbers under "most people" were not used'),
  ]);
});

test.each([
  ['topic,teams,min,max', true],
  ['Project', true],
  ['name,email,project', false],
  ['name,groups', false],
  ['id,topic_1,topic_2', false],
])('a file headed %j is a list of topics: %s', (header, isList) =>
  expect(isTopicTable({ source: 'file', rows: [header.split(',')] })).toBe(isList),
);
