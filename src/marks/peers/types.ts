export interface Rating {
  rater: string;
  ratee: string;
  /** 0 or more, on any scale. */
  score: number;
  /** A pair's ratings, one for each criterion, are summed. */
  criterion?: string;
}

export interface RatedTeam {
  name: string;
  members: string[];
  /** Those of or by anyone outside `members` count for nothing. */
  ratings: Rating[];
}

export interface PeerFactor {
  id: string;
  team: string;
  /** 1 is an even share. A team's factors have a mean of 1. */
  factor: number;
  /** Also true if everyone whom they rated has since left the team. */
  hasAnswered: boolean;
  /** How many teammates rated them. */
  raters: number;
  teamSize: number;
}

export const flagKinds = ['rated-low', 'rates-self-high', 'at-odds', 'pair', 'outsider'] as const;

export type FlagKind = (typeof flagKinds)[number];

/** A reason to look at a team. It changes no mark. */
export interface PeerFlag {
  kind: FlagKind;
  team: string;
  /** Who was rated so. */
  about: string[];
  /** Whose ratings show it. */
  by: string[];
}
