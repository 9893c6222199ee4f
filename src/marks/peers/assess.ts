import { listed, quoted } from '../../roster/text.js';
import { memberFinder } from '../known-members.js';
import { rounded } from '../scores.js';
import type { Graded, Member } from '../types.js';
import { adjust, type PeerSettings } from './adjust.js';
import { peerFactors } from './factors.js';
import { describeFlag, peerFlags } from './flags.js';
import type { RatingsReading } from './ratings-table.js';
import type { TeamMark } from './team-marks-table.js';
import type { PeerFactor, PeerFlag, RatedTeam } from './types.js';

export interface PeerOptions {
  /** Without it, a team has them if any member rated themself. */
  selfRatings?: boolean | undefined;
  teamMarks?: readonly TeamMark[] | undefined;
  settings: PeerSettings;
  /** The class list, for names, emails, LMS ids and nominations. */
  known?: readonly (Member & { nominations: readonly string[] })[] | undefined;
}

export interface PeerResults {
  students: (PeerFactor & Graded & { teamMark: number | null })[];
  flags: (PeerFlag & { text: string })[];
  /** Whether they count in any team. */
  selfRatings: boolean;
  /** Null without team marks. */
  settings: PeerSettings | null;
  warnings: string[];
}

const ratesSelves = ({ ratings }: RatedTeam): boolean => ratings.some(({ rater, ratee }) => rater === ratee);

function gapWarnings(teams: readonly RatedTeam[], hasSelf: (team: RatedTeam) => boolean): string[] {
  const gaps = teams.flatMap((team) => {
    const given = new Set(team.ratings.map(({ rater, ratee }) => JSON.stringify([rater, ratee])));
    return [...new Set(team.ratings.map(({ rater }) => rater))].flatMap((rater) => {
      const left = team.members.filter(
        (id) => (id !== rater || hasSelf(team)) && !given.has(JSON.stringify([rater, id])),
      );
      return left.length > 0
        ? [
            `${rater} left out ${listed(
              left.map((id) => (id === rater ? 'themself' : id)),
              3,
            )}`,
          ]
        : [];
    });
  });
  const answering = teams.filter(({ ratings, members }) => ratings.length > 0 && members.length > 1);
  const [withSelf, without] = [answering.filter(hasSelf), answering.filter((team) => !hasSelf(team))];
  const names = (some: RatedTeam[]): string => listed(some.map(({ name }) => name));
  const pairs = without.filter(({ members }) => members.length === 2);
  return [
    gaps.length > 0 &&
      `Whoever a rater left out gets an even share from them. Check these for a mistyped id: ${listed(gaps.map((gap) => `(${gap})`))}.`,
    withSelf.length > 0 &&
      without.length > 0 &&
      `Self-ratings were found, and count, in ${names(withSelf)}, but not in ${names(without)}.`,
    pairs.length > 0 && `Without self-ratings, both members of a team of two always get 1: ${names(pairs)}.`,
  ].flatMap((warning) => warning || []);
}

function markWarnings(teams: readonly RatedTeam[], marks: readonly TeamMark[]): string[] {
  const [rated, marked] = [teams.map(({ name }) => name), marks.map(({ team }) => team)];
  const lacking = (these: string[], those: string[]): string => {
    const keys = new Set(those.map((name) => name.toLowerCase()));
    return listed(these.filter((name) => !keys.has(name.toLowerCase())).map(quoted));
  };
  const [unmarked, unrated] = [lacking(rated, marked), lacking(marked, rated)];
  const lowTop = [1, 5, 10, 20].find((top) => marks.every(({ mark }) => mark <= top));
  return [
    unmarked && `Unmarked, having no team mark: ${unmarked}.`,
    unrated && `These teams have a mark but are not in the ratings, so their members get none: ${unrated}.`,
    marks.length > 0 &&
      lowTop &&
      `Every team mark is ${lowTop} or less, but marks are out of 100. Nothing was converted.`,
  ].flatMap((warning) => warning || []);
}

/** Factors and flags from a table of ratings, and marks too where the teams' are given. */
export function assessPeers({ teams, warnings }: RatingsReading, options: PeerOptions): PeerResults {
  const { teamMarks, settings, known } = options;
  const hasSelf = (team: RatedTeam): boolean => options.selfRatings ?? ratesSelves(team);
  const find = memberFinder(known ?? []);
  const ids = teams.flatMap(({ members }) => members);
  const people = new Map(ids.map((id) => [id, find({ id, name: id })]));
  const idInFile = new Map([...people].map(([id, member]) => [member?.id, id]));
  const named = (id: string): string[] => people.get(id)?.nominations.flatMap((it) => idInFile.get(it) ?? []) ?? [];
  const nameOf = (id: string): string => people.get(id)?.name ?? id;
  const marks = new Map(teamMarks?.map(({ team, mark }) => [team.toLowerCase(), mark]));

  const students = teams
    .flatMap((team) => peerFactors([team], { selfRatings: hasSelf(team) }))
    .map((peer) => {
      const teamMark = marks.get(peer.team.toLowerCase()) ?? null;
      const mark = teamMark === null ? null : rounded(adjust({ group: teamMark }, peer, settings).mark);
      const { email = null, lmsIds } = people.get(peer.id) ?? {};
      return { ...peer, name: nameOf(peer.id), email, lmsIds, teamMark, mark };
    });
  const strangers = known ? ids.filter((id) => !people.get(id)) : [];
  const absent = known?.filter(({ id }) => !idInFile.has(id)).map(({ name }) => name) ?? [];
  return {
    students,
    flags: teams
      .flatMap((team) => peerFlags([team], { selfRatings: hasSelf(team), named }))
      .map((flag) => ({ ...flag, text: describeFlag(flag, nameOf) })),
    selfRatings: teams.some(hasSelf),
    settings: teamMarks ? settings : null,
    warnings: [
      ...warnings,
      ...gapWarnings(teams, hasSelf),
      ...(teamMarks ? markWarnings(teams, teamMarks) : []),
      ...(strangers.length > 0 ? [`In the ratings but not in the class: ${listed(strangers)}.`] : []),
      ...(absent.length > 0 ? [`In the class but not in the ratings: ${listed(absent)}.`] : []),
    ],
  };
}
