import { FormteamsError } from '../../errors.js';
import { tidy } from '../weights.js';
import type { PeerFactor } from './types.js';

/** How factors become marks. */
export interface PeerSettings {
  /** From 0 to 1: the part of the group mark that follows the factor. */
  weight: number;
  /** The caps on a factor, or null for none. */
  minFactor: number | null;
  maxFactor: number | null;
  /** From 0 to 1: the part of their mark that a student loses for not answering. */
  penalty: number;
}

export const defaultPeerSettings: PeerSettings = { weight: 0.5, minFactor: null, maxFactor: null, penalty: 0 };

export const percentOf = (part: number): string => `${tidy(100 * part)}%`;

export function peerSettingsWith(changes: Partial<PeerSettings>, base = defaultPeerSettings): PeerSettings {
  const { weight = base.weight, penalty = base.penalty } = changes;
  const { minFactor = base.minFactor, maxFactor = base.maxFactor } = changes;
  const isPart = (value: number): boolean => value >= 0 && value <= 1;
  const fault =
    (!isPart(weight) && `The weight is ${percentOf(weight)}. Give one from 0% to 100%.`) ||
    (!isPart(penalty) && `The penalty is ${percentOf(penalty)}. Give one from 0% to 100%.`) ||
    (!isPart(minFactor ?? 0) && `The lowest factor is ${minFactor}. Give one from 0 to 1, such as 0.7.`) ||
    (!((maxFactor ?? 1) >= 1) && `The highest factor is ${maxFactor}. Give one of 1 or more, such as 1.1.`);
  if (fault) throw new FormteamsError('bad-input', fault);
  return { weight, minFactor, maxFactor, penalty };
}

export function describePeerSettings({ weight, minFactor, maxFactor, penalty }: PeerSettings): string {
  const parts = [
    `The factor has a weight of ${percentOf(weight)}.`,
    minFactor !== null && `It counts as ${minFactor} at least.`,
    maxFactor !== null && `It counts as ${maxFactor} at most.`,
    penalty > 0 && `Not answering costs ${percentOf(penalty)}.`,
  ];
  return parts.filter(Boolean).join(' ');
}

/** Each step from a group mark to a student's. */
export interface Adjustment {
  /** The factor, within the caps. */
  usedFactor: number;
  /** Their own part and the adjusted group mark, which may come to more than 100. */
  adjusted: number;
  isPenalised: boolean;
  /** Out of 100. */
  mark: number;
}

/**
 * Group mark × (1 − w + w × factor), plus any part that is the student's own. As in WebPA, it is held to 100 before the
 * penalty, so that a high factor cannot hide one. A student with no factor was not asked, and keeps the group mark.
 */
export function adjust(
  { group, individual = 0 }: { group: number; individual?: number },
  peer: Pick<PeerFactor, 'factor' | 'hasAnswered' | 'teamSize'> | null,
  { weight, minFactor, maxFactor, penalty }: PeerSettings,
): Adjustment {
  const usedFactor = Math.min(maxFactor ?? Infinity, Math.max(minFactor ?? 0, peer?.factor ?? 1));
  const adjusted = tidy(individual + group * (1 - weight + weight * usedFactor));
  const isPenalised = peer !== null && !peer.hasAnswered && peer.teamSize > 1 && penalty > 0;
  return { usedFactor, adjusted, isPenalised, mark: tidy(Math.min(100, adjusted) * (isPenalised ? 1 - penalty : 1)) };
}
