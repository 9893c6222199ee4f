import { assess } from '../formation/assess.js';
import { cellOf } from '../formation/columns.js';
import { explainAll } from '../formation/explain.js';
import { isolationRule } from '../formation/settings.js';
import type { Assessment, TeamStats } from '../formation/types.js';
import { counted } from '../roster/text.js';
import { type Seat, seatsOf, shownId, type TeamsReport, withoutEmptyColumns } from './lists.js';
import { meanOf, measures, randomDeals, rounded } from './measures.js';
import type { Cell, Sheet } from './sheet.js';

type Seats = ReadonlyMap<string, Seat>;

const namesOf = (ids: readonly string[], seats: Seats): string =>
  ids.flatMap((id) => seats.get(id)?.student.name ?? []).join('; ');

function teamsSheet({ problem }: TeamsReport, seats: Seats): Sheet {
  const further = [...problem.settings.spreadBy, ...problem.settings.groupBy];
  const rows = [...seats.values()].map(({ team, student }): Cell[] => {
    const got = student.nominations.filter((id) => seats.get(id)?.team === team);
    return [
      team.name,
      student.name,
      shownId(student),
      student.email,
      student.section,
      student.gender,
      student.grade === null ? null : { decimal: student.grade },
      ...further.map((column) => cellOf(student, column)),
      namesOf(student.nominations, seats),
      student.nominations.length > 0 ? `${got.length} of ${student.nominations.length}` : null,
    ];
  });
  const header = ['Team', 'Name', 'Id', 'Email', 'Section', 'Gender', 'Grade', ...further, 'Nominations', 'Met'];
  return { name: 'Teams', rows: withoutEmptyColumns([header, ...rows]), bandBy: 0 };
}

function statisticsSheet({ teams }: TeamsReport, { teamStats }: Assessment, seats: Seats): Sheet {
  const byNumber = new Map(teams.map((team) => [team.number, team]));
  const ifAny = (count: (stats: TeamStats) => number): ((stats: TeamStats) => Cell) =>
    teamStats.some((stats) => count(stats) > 0) ? count : () => null;
  const hasNominations = teamStats.some(({ satisfied, unsatisfied }) => satisfied.length + unsatisfied.length > 0);
  const columns: [string, (stats: TeamStats) => Cell][] = [
    ['Team', ({ number }) => byNumber.get(number)?.name ?? null],
    ['Section', ({ number }) => byNumber.get(number)?.section ?? null],
    ['Size', ({ size }) => size],
    ['Mean grade', ({ meanGrade }) => (meanGrade === null ? null : { decimal: meanGrade })],
    ['Women', ifAny(({ women }) => women)],
    ['Men', ifAny(({ men }) => men)],
    ['Nonbinary', ifAny(({ nonbinary }) => nonbinary)],
    ['Asked for someone', ifAny(({ satisfied, unsatisfied }) => satisfied.length + unsatisfied.length)],
    ['Got someone', ({ satisfied }) => (hasNominations ? satisfied.length : null)],
    ['Isolated', ({ isolated }) => namesOf(isolated, seats)],
  ];
  const rows = teamStats.toSorted((a, b) => a.number - b.number).map((stats) => columns.map(([, cell]) => cell(stats)));
  return { name: 'Team statistics', rows: withoutEmptyColumns([columns.map(([title]) => title), ...rows]), bandBy: 0 };
}

function metricsSheet({ problem, teams }: TeamsReport, assessment: Assessment): Sheet {
  const deals = randomDeals(problem, teams);
  const rows = measures.flatMap((measure): Cell[][] => {
    const [ours, random] = [measure.of(assessment), meanOf(measure, deals)];
    if (ours === null || random === null) return [];
    const cell = (value: number): Cell => (measure.isShare ? { share: value } : rounded(value));
    return [[measure.label, cell(ours), cell(random), measure.meaning]];
  });
  const { students, teams: count } = assessment.metrics;
  const baseline = `Random is the mean of ${counted(deals.length, 'deal')} into teams of the same sizes.`;
  return {
    name: 'Metrics',
    rows: [
      ['Measure', 'These teams', 'Random teams', 'Meaning'],
      ['Students', students, students, null],
      ['Teams', count, count, baseline],
      ...rows,
    ],
    bandBy: 0,
  };
}

/** Those who got nobody come first: they are the ones who will write. */
function unmetSheet({ problem, teams }: TeamsReport, seats: Seats): Sheet {
  const whereabouts = (id: string): string => `${namesOf([id], seats)} (${seats.get(id)?.team.name})`;
  const rows = explainAll(problem, teams)
    .filter(({ missed }) => missed.length > 0)
    .sort((a, b) => a.got.length - b.got.length || a.team - b.team)
    .map(({ studentId, got, missed, reasons }) => [
      whereabouts(studentId),
      missed
        .filter((id) => seats.has(id))
        .map(whereabouts)
        .join('; '),
      namesOf(got, seats) || 'nobody',
      reasons.slice(1).join(' '),
    ]);
  const header = ['Who', 'Did not get', 'Got', 'Why'];
  return { name: 'Unmet nominations', rows: [header, ...(rows.length > 0 ? rows : [['None']])], bandBy: 0 };
}

function settingsSheet({ title, problem }: TeamsReport, { shortfalls }: Assessment, seats: Seats): Sheet {
  const { settings, rules, students } = problem;
  const protects = { both: 'women and men', women: 'women', off: 'nobody' }[isolationRule(settings, students.length)];
  const yesOrNo = (isOn: boolean): string => (isOn ? 'yes' : 'no');
  const rows: Cell[][] = [
    ['Setting', 'Value'],
    ['Title', title],
    ['Method', settings.method],
    ['Seed', settings.seed],
    settings.teamCount === null ? ['Team size', settings.size] : ['Number of teams', settings.teamCount],
    ['Isolation rule', `${settings.isolation} (protects ${protects})`],
    ['Also protects nonbinary students', yesOrNo(settings.protectNonbinary)],
    ['Largest spread of team means', { share: settings.gradeSpread }],
    ['Teams within sections', yesOrNo(settings.bySection)],
    ...settings.spreadBy.map((column) => ['Mixed by', column]),
    ...settings.groupBy.map((column) => ['Grouped by', column]),
    ...rules.together.map((ids) => ['Kept together', namesOf(ids, seats)]),
    ...rules.apart.map((ids) => ['Kept apart', namesOf(ids, seats)]),
    ...rules.pins.map(({ studentId, team }) => [`Pinned to team ${team}`, namesOf([studentId], seats)]),
    ...rules.locked.map(({ name, members }) => [`Locked: ${name}`, namesOf(members, seats)]),
    ...(rules.earlier.length > 0 ? [['Earlier teams to break up', rules.earlier.length]] : []),
    ...shortfalls.map(({ message }) => ['Aim not met', message]),
  ];
  return { name: 'Settings', rows, bandBy: 0 };
}

/** The workbook for teaching staff. It holds grades, genders and nominations. */
export function staffSheets(report: TeamsReport): Sheet[] {
  const seats: Seats = new Map(seatsOf(report).map((seat) => [seat.student.id, seat]));
  const assessment = assess(report.problem, report.teams);
  return [
    teamsSheet(report, seats),
    statisticsSheet(report, assessment, seats),
    metricsSheet(report, assessment),
    unmetSheet(report, seats),
    settingsSheet(report, assessment, seats),
  ];
}
