import type { Room, RoomRequest } from '../../src/ports/chat.js';
import { defineCollection } from '../../src/ports/collection.js';
import type { Teams } from './context.js';
import { listChannels } from './graph-rooms.js';

/** Which kind of room a round's teams get from now on. */
interface RoundPlan {
  id: string;
  kind: Room['kind'];
  teamCount: number;
  /** Requests for a channel that got no clear answer, since the last that made one. */
  failuresInARow: number;
}

const roundPlans = defineCollection<RoundPlan>('teams-round-plans', ({ id }) => ({ id }));

interface Round {
  teams: Teams;
  groupId: string;
  request: RoomRequest;
}

const channelsInATeam = 1000;
/** The cap on private channels in tenants where Microsoft has not lifted it. */
const oldCap = 30;
const suspiciousFailures = 3;

const planId = ({ groupId, request }: Round): string => `${groupId}:${request.tag}`;

async function savePlan(round: Round, kind: Room['kind'], failuresInARow = 0): Promise<Room['kind']> {
  await roundPlans.put(round.teams.store, {
    id: planId(round),
    kind,
    teamCount: round.request.teamCount,
    failuresInARow,
  });
  return kind;
}

export function planChats(round: Round): Promise<Room['kind']> {
  round.teams.log.info({ tag: round.request.tag, team: round.request.number }, 'no more channels: using group chats');
  return savePlan(round, 'group-chat');
}

export async function countFailure(round: Round): Promise<void> {
  await roundPlans.update(
    round.teams.store,
    planId(round),
    (plan) => plan && { ...plan, failuresInARow: plan.failuresInARow + 1 },
  );
}

export async function clearFailures(round: Round): Promise<void> {
  await roundPlans.update(round.teams.store, planId(round), (plan) =>
    plan?.failuresInARow ? { ...plan, failuresInARow: 0 } : null,
  );
}

/** If the round's channels would not all fit, none is made, so that every team gets the same kind of room. */
export async function plannedKind(round: Round): Promise<Room['kind']> {
  const { teams, request, groupId } = round;
  const plan = await roundPlans.get(teams.store, planId(round));
  if (plan?.kind === 'group-chat') return plan.kind;
  const keepsFailing = plan !== null && plan.failuresInARow >= suspiciousFailures;
  if (plan?.teamCount === request.teamCount && !keepsFailing) return plan.kind;

  const channels = await listChannels(teams.graph, groupId);
  const others = channels.filter(({ name }) => !name.includes(`(${request.tag}-`));
  const fits =
    others.filter(({ isPrivate }) => isPrivate).length + request.teamCount <= teams.settings.channelCap &&
    others.length + request.teamCount <= channelsInATeam;
  // Graph has answered a full team with a bare 502.
  const looksFull = keepsFailing && channels.filter(({ isPrivate }) => isPrivate).length === oldCap;
  return fits && !looksFull ? savePlan(round, 'channel', plan?.failuresInARow) : planChats(round);
}
