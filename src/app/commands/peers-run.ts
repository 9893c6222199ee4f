import { readTables } from '../../../adapters/files/read.js';
import { type PeerSettings, peerSettingsWith } from '../../marks/peers/adjust.js';
import { assessPeers } from '../../marks/peers/assess.js';
import { readRatingsTables } from '../../marks/peers/ratings-table.js';
import { describePeers, peerReport } from '../../marks/peers/result-sheets.js';
import { readTeamMarksTables } from '../../marks/peers/team-marks-table.js';
import { parseWeight } from '../../marks/weights.js';
import { printable } from '../../reports/text-table.js';
import { parseNumber } from '../../roster/numbers.js';
import type { Table } from '../../roster/table.js';
import { quoted } from '../../roster/text.js';
import { checkResultFlags, type ResultFlags, refuse, writeResults } from './marks-files.js';
import { readPeople } from './marks-people.js';
import { readSourceFile } from './roster-input.js';

export interface PeersFlags extends ResultFlags {
  selfRatings?: boolean;
  roster?: string;
  encoding?: string;
  json?: boolean;
  teamMarks?: string;
  weight?: string;
  minFactor?: string;
  maxFactor?: string;
  penalty?: string;
}

function settingsOf(flags: PeersFlags): PeerSettings {
  function read(flag: string, text: string | undefined, isPart: boolean): number | undefined {
    if (text === undefined) return undefined;
    if (flags.teamMarks === undefined) refuse(`${flag} changes marks, and no factor. Add --team-marks.`);
    const value = isPart || text.includes('%') ? parseWeight(text) : parseNumber(text);
    if (value !== null && !(isPart && value > 1)) return value;
    return refuse(`${flag} is ${quoted(text)}. Write it as ${isPart ? '0.25 or 25%, up to 100%' : 'a number near 1'}.`);
  }
  return peerSettingsWith({
    weight: read('--weight', flags.weight, true),
    minFactor: read('--min-factor', flags.minFactor, false),
    maxFactor: read('--max-factor', flags.maxFactor, false),
    penalty: read('--penalty', flags.penalty, true),
  });
}

export async function runPeers(path: string, flags: PeersFlags): Promise<void> {
  const { teamMarks, roster, format } = flags;
  checkResultFlags(flags, [path, teamMarks, roster]);
  if (teamMarks === undefined && (format === 'canvas' || format === 'moodle'))
    refuse(`--format ${format} writes marks. Add --team-marks.`);
  const settings = settingsOf(flags);
  const tablesIn = async (file: string): Promise<Table[]> => readTables(await readSourceFile(file), flags);
  const results = assessPeers(readRatingsTables(await tablesIn(path)), {
    selfRatings: flags.selfRatings,
    settings,
    teamMarks: teamMarks === undefined ? undefined : readTeamMarksTables(await tablesIn(teamMarks)),
    known: roster === undefined ? undefined : readPeople(await tablesIn(roster), 'nominations').students,
  });
  const json = JSON.stringify(results, null, 2);
  await writeResults(flags, json, peerReport(results));
  console.log(flags.json ? json : describePeers(results));
  if (!flags.json) for (const warning of results.warnings) console.error(printable(warning));
}
