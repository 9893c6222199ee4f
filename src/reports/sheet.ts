/** A string is always text, whatever it begins with. A share is a number from 0 to 1 that shows as a percentage. */
export type Cell = string | number | null | { share: number };

export interface Sheet {
  name: string;
  /** The first is the header. */
  rows: Cell[][];
  /** The column whose changes of value start a new band of colour, such as the team's name. */
  bandBy?: number;
}
