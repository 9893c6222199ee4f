import { defineCollection } from '../../ports/collection.js';
import type { Context } from '../context.js';
import { addressDigest } from '../people/email.js';
import type { Member } from '../people/member.js';
import type { TeamSet } from '../team-sets/team-set.js';
import type { Via } from './notice.js';

/** Whether and how one student has been reached about one set, or one survey. */
export interface Delivery {
  /** Or the survey's id. */
  setId: string;
  memberId: string;
  invitedAt: number | null;
  remindedAt: number | null;
  /** How the latest message reached them. Missing means in chat, if any has. */
  via?: Via;
  /** A digest of the address to which the latest message was emailed. */
  mailedTo?: string;
  /** The latest email that could not be delivered, with a digest of its address. */
  bounce?: { at: number; address: string };
  /** Why the latest message did not reach them. */
  unreachable: string | null;
  /** Nominees of whose leaving they have been told. */
  toldLeft: string[];
  /** A digest of the team and room of which they were last told. */
  toldTeam: string | null;
  /** They have been told of their feedback from a peer review. */
  toldFeedback?: boolean;
  /** The job that is sending them a notice, while one is. */
  sending?: string;
}

export const deliveryId = (setId: string, memberId: string): string => `${setId}:${memberId}`;

export const deliveries = defineCollection<Delivery>('deliveries', ({ setId, memberId }) => ({
  id: deliveryId(setId, memberId),
  scope: setId,
}));

const blankDelivery = (setId: string, memberId: string): Delivery => ({
  setId,
  memberId,
  invitedAt: null,
  remindedAt: null,
  unreachable: null,
  toldLeft: [],
  toldTeam: null,
});

export async function getDelivery(context: Context, setId: string, memberId: string): Promise<Delivery> {
  return (await deliveries.get(context.store, deliveryId(setId, memberId))) ?? blankDelivery(setId, memberId);
}

/** Reads a set's deliveries once, and gives anyone's. */
export async function deliveriesOf(
  context: Context,
  set: Pick<TeamSet, 'id'> | null,
): Promise<(memberId: string) => Delivery> {
  const found = set ? await deliveries.find(context.store, { scope: set.id }) : [];
  const byMember = new Map(found.map((delivery) => [delivery.memberId, delivery]));
  return (memberId) => byMember.get(memberId) ?? blankDelivery(set?.id ?? '', memberId);
}

/** What was emailed to an address which the roster has since corrected has not reached them. */
export const asHeard = (delivery: Delivery, member: Member | undefined): Delivery =>
  member && delivery.mailedTo && delivery.mailedTo !== addressDigest(member)
    ? { ...delivery, invitedAt: null, toldTeam: delivery.toldTeam && 'lost' }
    : delivery;

/** Whether the latest reminder, asked for at `remindedAt`, has yet to reach someone who was invited before it. */
export const lacksReminder = (remindedAt: number | null, delivery: Delivery): boolean =>
  remindedAt !== null &&
  delivery.invitedAt !== null &&
  Math.max(delivery.invitedAt, delivery.remindedAt ?? 0) < remindedAt;

export function changeDelivery(
  context: Context,
  setId: string,
  memberId: string,
  change: (delivery: Delivery) => Partial<Delivery>,
): Promise<Delivery> {
  return deliveries.update(context.store, deliveryId(setId, memberId), (stored) => {
    const delivery = stored ?? blankDelivery(setId, memberId);
    return { ...delivery, ...change(delivery) };
  });
}

/** Someone who has just answered can be reached, and has chosen among those who are in the class now. */
export async function heardFrom(context: Context, setId: string, memberId: string): Promise<void> {
  await deliveries.update(context.store, deliveryId(setId, memberId), (delivery) =>
    delivery && (delivery.unreachable !== null || delivery.toldLeft.length > 0)
      ? { ...delivery, unreachable: null, toldLeft: [] }
      : null,
  );
}
