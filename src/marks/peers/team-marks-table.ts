import type { Table } from '../../roster/table.js';
import { isMissing, quoted } from '../../roster/text.js';
import { recordsOf, refuseIfAny, sheetWith } from '../records.js';
import { parseScore } from '../scores.js';

const headers = {
  team: ['team', 'team name', 'team id', 'group', 'group name'],
  mark: ['team mark', 'group mark', 'mark', 'grade', 'score'],
};

export interface TeamMark {
  team: string;
  /** Out of 100. */
  mark: number;
}

/** Reads a table with the header team,mark. A team may have several rows, if they agree. */
export function readTeamMarksTables(tables: readonly Table[]): TeamMark[] {
  const sheets = tables.map((table) => recordsOf(table, headers));
  const { rows, problems } = sheetWith(sheets, ['team', 'mark'], 'team marks');
  const found = new Map<string, TeamMark & { number: number }>();
  for (const { cell, place, number } of rows.filter((row) => !isMissing(row.cell('mark')))) {
    const [team, mark] = [cell('team'), parseScore(cell('mark'))];
    const earlier = found.get(team.toLowerCase());
    if (team === '') problems.push(`${place}: the team is blank. Fill it in, or remove the row.`);
    else if (mark === null)
      problems.push(`${place}: the mark is ${quoted(cell('mark'))}. Give a number from 0 to 100, or leave it blank.`);
    else if (!earlier) found.set(team.toLowerCase(), { team, mark, number });
    else if (earlier.mark !== mark)
      problems.push(`${place}: ${quoted(team)} has ${mark}, but ${earlier.mark} in row ${earlier.number}. Keep one.`);
  }
  refuseIfAny(problems);
  return [...found.values()].map(({ team, mark }) => ({ team, mark }));
}
