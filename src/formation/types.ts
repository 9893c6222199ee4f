export type Gender = 'woman' | 'man' | 'nonbinary';

/** From and to, in minutes from Monday 00:00. */
export type Span = [from: number, to: number];

/** When a student is free in a usual week. */
export interface Availability {
  /** Empty for one who is never free. */
  free: Span[];
  /** Null is the class's own. */
  timeZone: string | null;
}

export interface Topic {
  name: string;
  /** It takes up to this many teams, each of `min` to `max` students. */
  teams: number;
  min: number;
  max: number;
  /** It must have a team. */
  required?: boolean;
  /** The only sections that may take it. Absent or empty is all. */
  sections?: string[];
  /** How it was spelt in earlier lists. Rankings and teams with those names count for it. */
  formerNames?: string[];
}

export interface Student {
  id: string;
  name: string;
  email: string | null;
  /** Null is undisclosed: never counted, never guessed. */
  gender: Gender | null;
  /** On any scale. Null is missing, which is not zero. */
  grade: number | null;
  /** Ids of the classmates they asked for. */
  nominations: string[];
  section: string | null;
  /** Further columns, by header, for spreading and grouping. */
  attributes: Record<string, string>;
  /** Absent for one who did not answer, who counts as always free. */
  availability?: Availability;
  /** The names of the topics that they ranked, best first. */
  topics?: string[];
}

export interface FormationSettings {
  method: 'best' | 'paper';
  /** From 2 to 12. Ignored when `teamCount` is set. */
  size: number;
  teamCount: number | null;
  seed: number;
  /** Who must not be alone in a team. `auto` picks by team size. */
  isolation: 'auto' | 'both' | 'women' | 'off';
  protectNonbinary: boolean;
  /** The largest standard deviation of team means, as a share of the students' own. */
  gradeSpread: number;
  /**
   * The default that was filled in for `gradeSpread`. While the two are equal, the limit follows the team size.
   * Null or absent where a limit was given.
   */
  defaultGradeSpread?: number | null;
  /** Turns off the aim that nobody is the one outsider of a team. */
  allowOutsiders?: boolean;
  /** Ranks teams of more than one gender above nominations. Otherwise they only break ties. */
  preferMixed?: boolean;
  bySection: boolean;
  /** Attribute names whose values are mixed across teams. */
  spreadBy: string[];
  /** Attribute names whose values are kept alike within a team. */
  groupBy: string[];
  /** The hours in a row that every team should share each week. */
  meet?: number | null;
  /** The class's zone. Without it, the one that most students name. */
  timeZone?: string | null;
  /** As YYYY-MM-DD. Teams must be able to meet through the clock changes of the 12 weeks from then, or else of any. */
  termStart?: string | null;
  /** With any, their sizes take the place of `size`. */
  topics?: Topic[];
  /** Ranks nominations above the sum of topic ranks. */
  friendsFirst?: boolean;
}

export interface Team {
  /** From 1, unique across sections, and kept through moves and repairs. */
  number: number;
  name: string;
  section: string | null;
  members: string[];
  topic?: string;
}

export interface Rules {
  /** No two students of a list share a team. */
  apart: string[][];
  /** All students of a list share a team. */
  together: string[][];
  pins: { studentId: string; team: number }[];
  /** Teams that keep exactly these members and this number. */
  locked: Team[];
  /** Teams of earlier team sets, whose members should not meet again. */
  earlier: string[][];
}

/** Everything that decides the teams. Plain data: it can be stored, and sent to a worker. */
export interface Problem {
  students: Student[];
  settings: FormationSettings;
  rules: Rules;
}

export interface Metrics {
  students: number;
  teams: number;
  minSize: number;
  maxSize: number;
  nominators: number;
  /** Nominators who have at least one nominee in their team. */
  satisfied: number;
  /** `satisfied / nominators`, or null when nobody nominated. */
  satisfaction: number | null;
  nominations: number;
  honoured: number;
  mutualPairs: number;
  mutualKept: number;
  triangles: number;
  trianglesKept: number;
  /** Teams with a lone member of a protected gender. */
  isolatedTeams: number;
  /** Students who are the only one of their gender in their team, whether or not it is protected. */
  alone: Record<Gender, number>;
  /** Teams of all women or all men. */
  oneGenderTeams: number;
  /** Teams of four or more in which one member has no tie, and all the others form one circle. */
  outsiderTeams: number;
  /** Of team means, on the grades' own scale. This and the next four are null without grades. */
  gradeVariance: number | null;
  gradeCv: number | null;
  /** Standard deviation of team means over that of the students. */
  gradeSpread: number | null;
  lowestMean: number | null;
  highestMean: number | null;
  brokenRules: number;
  /** Only with `meet`. */
  teamsThatCannotMeet?: number;
  /** Only with topics. Of those who `answered`, `byRank[0]` have their first choice, and `unranked` none of theirs. */
  topics?: { answered: number; unranked: number; rankSum: number; byRank: number[] };
}

export interface TeamStats {
  number: number;
  size: number;
  meanGrade: number | null;
  women: number;
  men: number;
  nonbinary: number;
  /** Members who are alone in a protected gender. */
  isolated: string[];
  /** The member with no tie to the others, who all form one circle. */
  outsider: string | null;
  /** Members who have a nominee here. */
  satisfied: string[];
  /** Members who nominated and have none here. */
  unsatisfied: string[];
  /** Only with `meet`, and a member who answered. `hours` is all that they share, and `times` the stretches long enough. */
  meeting?: { canMeet: boolean; hours: number; times: Span[]; timeZone: string | null };
}

/** An aim that was not met: which, for whom and why. For staff only, since it may mention gender. */
export interface Shortfall {
  aim:
    | 'rules'
    | 'sizes'
    | 'isolation'
    | 'triangles'
    | 'grades'
    | 'earlier'
    | 'attributes'
    | 'outsiders'
    | 'meeting'
    | 'topics';
  studentIds: string[];
  message: string;
}

export interface Assessment {
  metrics: Metrics;
  teamStats: TeamStats[];
  shortfalls: Shortfall[];
}

export interface Formation extends Assessment {
  teams: Team[];
  /** Defaults that were chosen and input that was set aside. */
  warnings: string[];
  /** The paper's annealing run (phase 2), thinned to at most 200 points. */
  curve: { step: number; temperature: number; energy: number }[];
  /**
   * With topics, except after a repair: the best found by topics and rules alone, and whether none is better. With
   * `keepsTeams` that is among the ways to give topics to these very teams.
   */
  bestTopics?: { unranked: number; rankSum: number; isProven: boolean; keepsTeams?: true };
}

/** `from` is null for a student who joined, and `to` for one who left. */
export interface Move {
  studentId: string;
  from: number | null;
  to: number | null;
}

/** `aims` restores the aims with as few moves as it can. `newcomers` places those with no team, and moves nobody. */
export type RepairMode = 'aims' | 'newcomers';

export interface Repair extends Formation {
  moves: Move[];
}

/** For staff only. */
export interface Explanation {
  studentId: string;
  team: number;
  got: string[];
  missed: string[];
  /** Whole sentences: what they got, and what stood in the way of the rest. */
  reasons: string[];
}
