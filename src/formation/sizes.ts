/** The number of teams that keeps every team nearest to `size`, with nobody left alone. */
export function teamCountFor(students: number, size: number): number {
  if (students === 0) return 0;
  const fewer = Math.max(1, Math.floor(students / size));
  const more = fewer + 1;
  if (more > students / 2) return fewer;
  const gap = sizeGap(students, fewer, size) - sizeGap(students, more, size);
  if (gap !== 0) return gap < 0 ? fewer : more;
  // On a tie, a class is rather split than left whole.
  return fewer === 1 || Math.round(students / size) > fewer ? more : fewer;
}

/** How far the team furthest from `size` is from it. */
export function sizeGap(students: number, teams: number, size: number): number {
  return Math.max(Math.ceil(students / teams) - size, size - Math.floor(students / teams));
}

/** Shares `total` teams among groups of students: one each, then each next team to the group with the largest teams. */
export function shareTeams(headcounts: readonly number[], total: number): number[] {
  const shares = headcounts.map((students) => ({ students, teams: Math.min(students, 1) }));
  const occupied = shares.filter(({ students }) => students > 0);
  for (let given = occupied.length; given < total; given++) {
    const open = occupied.filter(({ students, teams }) => teams + 1 <= students / 2);
    if (open.length === 0) break;
    open.reduce((a, b) => (b.students / (b.teams + 0.5) > a.students / (a.teams + 0.5) ? b : a)).teams++;
  }
  return shares.map(({ teams }) => teams);
}
