import type { KnownMember, MarkedTeam, Member } from './types.js';

export const withTheirTeams = (teams: readonly MarkedTeam[]): KnownMember[] =>
  teams.flatMap(({ name, members }) => members.map((member) => ({ ...member, team: name })));

/** Finds who a file's row means: by id, or else by an email in either column. */
export function memberFinder<Known extends Member>(known: readonly Known[]): (row: Member) => Known | undefined {
  const byId = new Map(known.map((member) => [member.id, member]));
  const byEmail = new Map(known.flatMap((member) => (member.email ? [[member.email.toLowerCase(), member]] : [])));
  return ({ id, email }) => byId.get(id) ?? byEmail.get((email ?? id).toLowerCase());
}
