import type { SourceFile } from '../roster/table.js';

export type Platform = 'slack' | 'teams' | 'web';

/** Plain ids that only the adapter which made them reads. */
export type Opaque = Record<string, string>;

export interface ChatAddress {
  platform: Platform;
  /** The Slack workspace, the Microsoft tenant, or on the web the course id. */
  space: string;
  /** The Slack user id, the Entra object id, or on the web the member id. */
  userId: string;
}

/** Where a course's people are. */
export interface ChatLink {
  platform: Platform;
  space: string;
  /** The class team, on a platform that needs one. */
  place: Opaque | null;
  /** Why no student can be in the class team yet, in words for the staff. */
  obstacle?: string;
}

/** Every string is plain text. The adapter escapes it, and splits what is too long for its platform. */
export type Block =
  | { kind: 'heading'; text: string }
  | { kind: 'text'; text: string }
  /** Small print. */
  | { kind: 'note'; text: string }
  | { kind: 'list'; items: string[] }
  | { kind: 'link'; label: string; url: string };

export interface Button {
  /** At most 75 characters are shown. */
  label: string;
  /** Comes back in a `button` event. At most 500 characters, and never trusted for identity. */
  action: string;
  primary?: boolean;
}

export interface InputOption {
  /** At most 75 characters are shown. */
  label: string;
  /** At most 75 characters, and no comma. */
  value: string;
}

/** Any input may be left empty. Its `id` is up to 60 letters, digits and `_.:-`. */
export type Input = { id: string; label: string } & (
  | { kind: 'text'; initial?: string /** At most 3,000. */; maxLength: number }
  /** One to 100 options. */
  | { kind: 'select'; options: InputOption[]; initial?: string }
  | { kind: 'multi-select'; options: InputOption[]; initial?: string[] }
  /** Its values are user ids, or on the web what `searchClassmates` gave. Teams cannot hold anyone to `most`. */
  | { kind: 'people'; most: number; initial?: InputOption[] }
);

/** It must fit one Slack message: at most 20 inputs and 300 options, and as many words as `bot/form-size.ts` allows. */
export interface Form {
  inputs: Input[];
  /** Its action comes back in a `form` event. */
  submit: Button;
}

/** By input id. An empty input has no values, and a text or a select has one. The sender can forge any of it. */
export type FormValues = Record<string, string[]>;

export interface Message {
  blocks: Block[];
  /** Shown between the blocks and the buttons. */
  form?: Form;
  /** At most 12. */
  buttons?: Button[];
  file?: { name: string; base64: string };
}

export type ChatEvent =
  /** A direct message, free of markup. A mention has become the person's email, or else "@Their Name". */
  | { kind: 'text'; text: string }
  /** What followed `/formteams`, cleaned in the same way. */
  | { kind: 'command'; text: string }
  | { kind: 'button'; action: string }
  | { kind: 'form'; action: string; values: FormValues }
  | { kind: 'file'; name: string; handle: Opaque }
  /** The person opened the conversation, and should hear where things stand. */
  | { kind: 'open' }
  /** The person opened the app's own page. The one reply is for showing there, and is no part of the conversation. */
  | { kind: 'home' };

export interface Mention {
  userId: string;
  /** What stands for them in the event's text. */
  text: string;
}

export interface Inbound {
  /** The same for every delivery of one event, and unique on its platform. */
  id: string;
  from: ChatAddress;
  /** When it was sent, in milliseconds. One person's events are handled in this order. */
  sentAt: number;
  event: ChatEvent;
  /** The class team that it was sent in. */
  place?: Opaque;
  /** Who was mentioned. The core keeps their addresses out of its replies. */
  mentions?: Mention[];
  /** It was sent while the server could not hear the platform, and has been read from the history since. */
  wasMissed?: boolean;
  /** Handed back with the replies. */
  origin?: Opaque;
}

export interface ChatAccount {
  userId: string;
  /** As the platform reports them: an email, a UPN. Never anything that the person typed. */
  emails: string[];
  /** As others see it. Anyone can call themselves anything, so it proves nothing. */
  name?: string;
}

export interface SendOptions {
  /** The same on a retry. */
  key: string;
  /** Bulk messages are paced. Replies are not, and never wait behind them. */
  bulk: boolean;
  origin?: Opaque;
}

/** A team's private channel or group chat. */
export interface Room {
  id: string;
  kind: 'channel' | 'group-chat';
  name: string;
  url: string | null;
}

/** What a room's name is made of. */
export interface RoomLabel {
  /** Short, lower-case letters and digits, unique to the team set. With `number`, it marks a room as ours. */
  tag: string;
  /** The team's key. */
  number: number;
  courseTitle: string;
  /** Null for a team set that has no name of its own. */
  setName: string | null;
  teamName: string;
}

export interface RoomRequest extends RoomLabel {
  /** How many rooms the team set needs in all. */
  teamCount: number;
  members: string[];
  /** For a platform whose rooms need an owner. The instructor who linked the course comes first. */
  staff: string[];
  /** An earlier try may have made the room without our hearing of it: look before creating. */
  mayExist: boolean;
  /** The team's earlier room, which cannot be found. If it turns out to be there but closed to us, throw `conflict`. */
  replaces?: Room;
}

export interface Rooms {
  /** Never makes a second room for one `tag` and `number`. Throws `forbidden` when no room of the team set can be made. */
  create(link: ChatLink, request: RoomRequest): Promise<Room>;
  /**
   * Adds who is missing from `wanted` and removes who is present of `unwanted`. Anyone else stays. Returns who could not
   * be changed. Staff who opt in or out are among them, so an owner that the room needs must be kept.
   */
  setMembers(
    link: ChatLink,
    room: Room,
    wanted: string[],
    unwanted: string[],
  ): Promise<{ userId: string; reason: string }[]>;
  /** False for a room that was deleted, or that we can no longer see. A `bulk` look is paced. */
  exists(link: ChatLink, room: Room, options: { bulk: boolean }): Promise<boolean>;
  /** Gives the room as it is then called. One that a bot cannot rename stays as it is. */
  rename(link: ChatLink, room: Room, label: RoomLabel): Promise<Room>;
  /** Gives false for a room in which the bot may not post, at least not yet. */
  post(link: ChatLink, room: Room, message: Message): Promise<void> | Promise<boolean>;
  /** Resolves once the room is archived or gone. */
  archive(link: ChatLink, room: Room): Promise<void>;
}

export interface ClassTeam {
  name: string;
  /** User ids. Each of these two is null where the app is not allowed to ask. */
  owners: string[] | null;
  /** Until a teacher activates a class team, its students are not members. */
  awaitsActivation: boolean | null;
}

export interface ClassTeams {
  /** The places in which this person has just mentioned the bot, or to which they have just added it. */
  calledBy(person: ChatAddress): Promise<Opaque[]>;
  describe(link: ChatLink): Promise<ClassTeam>;
}

/**
 * An adapter translates and delivers, and decides nothing. It throws a FormteamsError: `unavailable` is retried, after
 * `retryAfterMs` if that is set, and any other code is final, with its message shown to staff as the reason.
 */
export interface ChatPlatform {
  /** For estimates of the time left. */
  pace: { secondsPerMessage: number; secondsPerRoom: number };
  /** On a platform where a course is linked to a class team. */
  classTeams?: ClassTeams;
  send(to: ChatAddress, message: Message, options: SendOptions): Promise<void>;
  /** Where staff add the app to a space of their own, with `?code=` and their link code. */
  installUrl?: string;
  /** Null if the app is not in that space, or no longer. */
  spaceName?(space: string): Promise<string | null>;
  /** Everyone who can be reached through the link. Given lower-case `emails`, it may leave out those who have none of them. */
  directory(link: ChatLink, emails?: string[]): Promise<ChatAccount[]>;
  /** Receives some more of what these people sent while the server could not hear. True once nothing is left. */
  catchUp?(link: ChatLink, userIds: string[]): Promise<boolean>;
  account(address: ChatAddress): Promise<ChatAccount | null>;
  download(handle: Opaque): Promise<SourceFile>;
  /** Null where a team meets on its page. */
  rooms: Rooms | null;
}

/** Resolves once the event is stored. Acknowledge it to the platform after that, not before. */
export type Receive = (inbound: Inbound) => Promise<void>;

/** Accounts that have just joined a space. Each is invited, or added to their rooms, at once. */
export interface Arrival {
  /** The same for every delivery of one event. */
  id: string;
  platform: Platform;
  space: string;
  userIds: string[];
  /** For an account that has only changed, its addresses now. It counts if a member with no account has one of them. */
  changedTo?: string[];
  /** The class team that they joined. Only courses whose own `place` has these fields are concerned. */
  place?: Opaque;
}
