import { weekText } from '../formation/times/week.js';
import type { Availability } from '../formation/types.js';

export const zoneText = (timeZone: string): string => `${timeZone.replaceAll('_', ' ')} time`;

export function availabilityText(value: Availability | null, courseZone: string): string {
  if (value === null) return 'Any time';
  return value.free.length === 0 ? 'Never' : `${weekText(value.free)} (${zoneText(value.timeZone ?? courseZone)})`;
}

/** A topic that has left the list keeps its place, since the later ones keep their ranks. */
export function rankingLines(ranked: readonly string[], offered: readonly string[]): string[] {
  if (ranked.length === 0) return ['Any topic'];
  return ranked.map((name, i) => `${i + 1}. ${name}${offered.includes(name) ? '' : ' (not on offer now)'}`);
}
