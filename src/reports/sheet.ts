/**
 * A string is always text, whatever it begins with.
 * A share, from 0 to 1, shows as a percentage, and a decimal shows with two places. Neither is rounded in the file.
 */
export type Cell = string | number | null | { share: number } | { decimal: number };

export interface Sheet {
  name: string;
  /** The first is the header. */
  rows: Cell[][];
  /** The column whose changes of value start a new band of colour, such as the team's name. */
  bandBy?: number;
}
