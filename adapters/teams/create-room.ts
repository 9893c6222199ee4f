import { FormteamsError, hasCode } from '../../src/errors.js';
import type { ChatLink, Room, RoomRequest } from '../../src/ports/chat.js';
import { isRefusal } from './api.js';
import type { Teams } from './context.js';
import { groupIdOf } from './directory.js';
import { type Channel, listChannels, listChats, postChannel, postChat } from './graph-rooms.js';
import { type RoomEntry, roomEntries, roundPlans } from './room-ledger.js';
import { markOf, roomName } from './room-names.js';
import { seatsOf } from './seats.js';

interface Order {
  teams: Teams;
  link: ChatLink;
  request: RoomRequest;
  groupId: string;
  planId: string;
  entry: RoomEntry;
}

/** How long a room may take to show in Graph's lists after a request whose answer was lost. */
const settleMs = 30_000;
const channelsInATeam = 1000;
/** The cap on private channels in tenants where Microsoft has not lifted it. */
const oldCap = 30;

const nameIsTaken = /already exist|AlreadyExist/i;
const teamIsFull = /limit|maximum|quota|threshold|exceed/i;

async function note(order: Order, change: Partial<RoomEntry>): Promise<void> {
  order.entry = { ...order.entry, ...change };
  await roomEntries.put(order.teams.store, order.entry);
}

/** Writes down the request before it is sent, and crosses it out only if it certainly had no effect. */
async function ask(order: Order, intent: Partial<RoomEntry>, post: () => Promise<Room | null>): Promise<Room> {
  const before = order.entry;
  try {
    const room = await order.teams.paced('create', async () => {
      await note(order, { ...intent, unansweredAt: order.teams.now(), failures: before.failures + 1 });
      return post();
    });
    if (room) return room;
  } catch (error) {
    const throttled = hasCode(error, 'unavailable') && error.retryAfterMs !== undefined;
    if (throttled || hasCode(error, 'forbidden')) await note(order, before);
    else if (isRefusal(error)) await note(order, { ...before, failures: before.failures + 1 });
    throw error;
  }
  throw new FormteamsError('unavailable', 'Microsoft Teams is still making the room.');
}

function planChats({ teams, planId, request }: Order): Promise<void> {
  teams.log.info({ tag: request.tag, team: request.number }, 'no room for more channels: using group chats');
  return roundPlans.put(teams.store, { id: planId, kind: 'group-chat', teamCount: request.teamCount });
}

/** If the round's channels would not all fit, none is made: every team then gets the same kind of room. */
async function plannedKind(order: Order): Promise<Room['kind']> {
  const { teams, request, planId, groupId } = order;
  const plan = await roundPlans.get(teams.store, planId);
  if (plan && (plan.kind === 'group-chat' || plan.teamCount === request.teamCount)) return plan.kind;
  const others = (await listChannels(teams.graph, groupId)).filter(({ name }) => !name.includes(`(${request.tag}-`));
  const fits =
    others.filter(({ isPrivate }) => isPrivate).length + request.teamCount <= teams.settings.channelCap &&
    others.length + request.teamCount <= channelsInATeam;
  if (!fits) return planChats(order).then(() => 'group-chat');
  await roundPlans.put(teams.store, { id: planId, kind: 'channel', teamCount: request.teamCount });
  return 'channel';
}

/** Graph has answered a full team with a bare 502. Deleted channels count too, and those it does not list. */
function keepsFailingAtCap({ entry }: Order, channels: Channel[]): boolean {
  return entry.failures >= (channels.filter(({ isPrivate }) => isPrivate).length === oldCap ? 3 : 10);
}

/** Null when the class team will take no more channels. */
async function createChannel(order: Order): Promise<Room | null> {
  const { teams, link, request, groupId, entry } = order;
  const seats = await seatsOf(teams, link, request, { kind: 'channel', checked: entry.failures > 0 });
  try {
    return await ask(order, { askedForChannel: true }, () => postChannel(teams.graph, groupId, entry.name, seats));
  } catch (error) {
    if (!isRefusal(error)) throw error;
    if (nameIsTaken.test(error.detail)) {
      // The name holds our mark, so the channel is ours. It is not listed yet, or someone has deleted it.
      await note(order, { askedForChannel: true, failures: entry.failures });
      throw new FormteamsError(
        'unavailable',
        `"${entry.name}" exists but is not listed. If it was deleted, restore it.`,
      );
    }
    // One person who has left the team fails the whole request. No code is documented for the cap.
    return entry.failures === 0 && !teamIsFull.test(error.detail) ? createChannel(order) : null;
  }
}

async function createChat(order: Order, checked = false): Promise<Room> {
  const { teams, link, request, entry } = order;
  const seats = await seatsOf(teams, link, request, { kind: 'group-chat', checked });
  try {
    return await ask(order, { chatMember: seats[0].userId }, () => postChat(teams.graph, entry.name, seats));
  } catch (error) {
    if (isRefusal(error) && !checked) return createChat(order, true);
    throw error;
  }
}

async function findOrCreate(order: Order): Promise<Room> {
  const { teams, request, groupId, entry } = order;
  const lookedAt = teams.now();
  const channels = request.mayExist || entry.askedForChannel ? await listChannels(teams.graph, groupId) : [];
  const chats = entry.chatMember ? await listChats(teams.graph, entry.chatMember) : [];
  const rooms = [...channels.filter(({ isPrivate }) => isPrivate), ...chats];
  const found = rooms.find(({ name }) => name.endsWith(markOf(request)));
  if (found) return found;

  const settledAt =
    entry.unansweredAt === null ? 0 : entry.unansweredAt + Math.floor(settleMs / teams.settings.rateFactor);
  if (lookedAt < settledAt) {
    const retryAfterMs = settledAt - lookedAt;
    throw new FormteamsError('unavailable', 'Waiting to see whether Microsoft Teams made the room.', { retryAfterMs });
  }
  if (entry.chatMember === null && (await plannedKind(order)) === 'channel') {
    const channel = keepsFailingAtCap(order, channels) ? null : await createChannel(order);
    if (channel) return channel;
    await planChats(order);
  }
  return createChat(order, entry.chatMember !== null);
}

/** A private channel, or a group chat where the class team has no room for one. Never a second of either. */
export async function createRoom(teams: Teams, link: ChatLink, request: RoomRequest): Promise<Room> {
  const groupId = await groupIdOf(teams, link);
  const planId = `${groupId}:${request.tag}`;
  const id = `${planId}:${request.number}`;
  const entry = (await roomEntries.get(teams.store, id)) ?? {
    id,
    name: roomName(request),
    room: null,
    askedForChannel: false,
    chatMember: null,
    unansweredAt: null,
    failures: 0,
  };
  if (entry.room) return entry.room;
  const order = { teams, link, request, groupId, planId, entry };
  const { id: roomId, kind, name, url } = await findOrCreate(order);
  const room = { id: roomId, kind, name, url: url ?? deepLink(teams, kind, roomId, groupId) };
  await note(order, { room, chatMember: null });
  return room;
}

/** Graph's answer to a create does not always have the `webUrl`. */
function deepLink({ settings }: Teams, kind: Room['kind'], roomId: string, groupId: string): string {
  const [id, tenant] = [encodeURIComponent(roomId), `tenantId=${settings.tenantId}`];
  const path = kind === 'channel' ? `channel/${id}/Team?groupId=${groupId}&${tenant}` : `chat/${id}/0?${tenant}`;
  return `https://teams.microsoft.com/l/${path}`;
}
