import { readRoster } from '../../src/roster/read.js';

/** A table written with "|" between its cells, one row a line. */
export const table = (text, source = 'class.csv') => ({
  source,
  rows: text
    .trim()
    .split('\n')
    .map((line) => line.split('|').map((cell) => cell.trim())),
});

export const read = (text, options = {}) => readRoster([table(text)], options);

export const column = (reading, field) => reading.students.map((student) => student[field]);
