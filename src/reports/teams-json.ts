import type { Formation, FormationSettings, Problem, Rules, Team } from '../formation/types.js';

export interface TeamsJson extends Omit<Formation, 'teams' | 'curve'> {
  teams: (Omit<Team, 'members'> & { members: { id: string; name: string }[] })[];
  settings: FormationSettings;
  rules: Rules;
}

export function teamsJson({ students, settings, rules }: Problem, formation: Formation): TeamsJson {
  const names = new Map(students.map(({ id, name }) => [id, name]));
  const { metrics, warnings, teamStats, shortfalls } = formation;
  const teams = formation.teams.map((team) => ({
    ...team,
    members: team.members.map((id) => ({ id, name: names.get(id) ?? id })),
  }));
  return { teams, metrics, warnings, teamStats, shortfalls, settings, rules };
}
