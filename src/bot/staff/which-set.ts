import type { AnyStaff } from '../../course/access/authority.js';
import { type BoardSummary, summariseBoard } from '../../course/forming/drafts.js';
import { isLive, type TeamSet } from '../../course/team-sets/team-set.js';
import { FormteamsError } from '../../errors.js';
import { commands, type StaffCommandName } from '../commands.js';
import { isRecent, type MemberTurn, pin } from '../turn.js';
import { called, calledExactly, setNames } from '../which.js';
import { commandWords } from '../words/commands.js';
import { changesASet } from './settings.js';
import type { StaffCommand } from './staff-turn.js';

interface Candidate {
  set: TeamSet;
  board: BoardSummary | null;
}

interface Scope {
  /** The sets that the command makes sense for. The first test that any set passes counts. */
  fits: ((candidate: Candidate) => boolean)[];
  /**
   * When several fit. What reaches students is never guessed. What can be taken back goes to the set just talked about,
   * and what only looks, or is about the course as much as a set, falls back on the latest.
   */
  several: 'ask' | 'recent or ask' | 'recent or latest';
  /** With no live set, the latest is meant though it is archived. */
  orArchived?: boolean;
}

const unpublished = ({ set }: Candidate): boolean => !set.publication;
const published = (candidate: Candidate): boolean => !unpublished(candidate);
const collecting = ({ set }: Candidate): boolean => set.state === 'collecting';
const hasTeams = ({ board }: Candidate): boolean => board !== null;
const any = (): boolean => true;

const onTeams: Scope = { fits: [hasTeams], several: 'recent or ask' };
const onAny: Scope = { fits: [any], several: 'recent or ask' };
const onPublished = (text: string): Scope => ({
  fits: [published],
  several: text === '' ? 'recent or ask' : 'ask',
  orArchived: true,
});
const looks: Scope = { fits: [any], several: 'recent or latest' };

/** Null for a command that is about the whole course. */
const scopes: Record<StaffCommandName, Scope | null | ((text: string) => Scope)> = {
  next: { fits: [unpublished], several: 'ask' },
  course: null,
  sets: null,
  new: null,
  sync: null,
  inbox: null,
  choose: { fits: [unpublished, any], several: 'recent or ask' },
  checkin: onPublished,
  peers: onPublished,
  problems: null,
  student: looks,
  accounts: null,
  channels: null,
  import: { fits: [unpublished], several: 'recent or latest' },
  set: (text) => (changesASet(text) ? onAny : looks),
  open: { fits: [(one) => unpublished(one) && one.set.openedAt === null, unpublished], several: 'ask' },
  status: looks,
  remind: { fits: [collecting, published], several: 'ask' },
  email: null,
  extend: { fits: [(one) => unpublished(one) && one.set.openedAt !== null, unpublished, published], several: 'ask' },
  close: { fits: [collecting, published], several: 'ask' },
  rules: (text) => (/\b(?:together|pin)\b/i.test(text) ? onAny : looks),
  form: { fits: [unpublished, any], several: 'ask' },
  preview: onTeams,
  move: onTeams,
  swap: onTeams,
  undo: onTeams,
  rename: onTeams,
  alternatives: onTeams,
  takeback: { fits: [published], several: 'ask' },
  why: onTeams,
  groups: onTeams,
  publish: { fits: [({ board }) => board?.unpublished === true, hasTeams], several: 'ask' },
  repair: { fits: [({ board }) => board !== null && board.joined + board.left > 0, hasTeams], several: 'ask' },
  export: onTeams,
  archive: { fits: [any], several: 'ask' },
};

/** In these, the first words are students' or settings' names. */
const beginsWithOwnWords: StaffCommandName[] = [
  'student',
  'choose',
  'move',
  'swap',
  'rename',
  'why',
  'rules',
  'set',
  'import',
];

/** Takes a set's name out of "Lab pairs 2 by Friday" or "Ada to 3 in Lab pairs". */
function takeName({ name, text }: StaffCommand, sets: readonly TeamSet[]): { named: TeamSet[]; text: string } {
  for (const { 0: word, index } of text.matchAll(/(?:^|\s)(?:in|for|of)\s+/gi)) {
    const named = calledExactly(sets, setNames, text.slice(index + word.length));
    if (named.length > 0) return { named, text: text.slice(0, index).trim() };
  }
  const words = text.replace(/^(?:in|for|of)\s+/i, '').split(/\s+/);
  // The longest name first, since "Project 2" may stand beside "Project".
  for (let count = beginsWithOwnWords.includes(name) ? 0 : words.length; count > 0; count--) {
    const typed = words.slice(0, count).join(' ');
    const named = /^\d+$/.test(typed) ? [] : (commands[name].takesText ? calledExactly : called)(sets, setNames, typed);
    if (named.length > 0) return { named, text: words.slice(count).join(' ') };
  }
  return { named: [], text };
}

type Asker = MemberTurn & { staff: AnyStaff };

async function inferred(
  turn: Asker,
  sets: readonly TeamSet[],
  { fits, several, orArchived }: Scope,
): Promise<TeamSet[]> {
  const { context, membership } = turn;
  const live = sets.filter(isLive);
  if (live.length === 0 && orArchived) return sets.slice(-1);
  const latest = live.filter((set) => set === sets.at(-1));
  const recent = isRecent(turn, membership) ? live.find(({ id }) => id === membership.stored.setId) : undefined;
  // Sets without names follow one another, so the latest is meant, unless the talk has turned to an earlier one.
  if (!live.some(({ isNamed }) => isNamed) && (!recent || latest.includes(recent))) return latest;
  if (live.length === 1) return live;
  const candidates = await Promise.all(
    live.map(async (set) => ({ set, board: await summariseBoard(context, turn.staff, set) })),
  );
  const fitting = fits.map((fit) => candidates.filter(fit).map(({ set }) => set)).find((some) => some.length > 0);
  // Where none fits, the command will say why not.
  if (!fitting) return recent ? [recent] : live.slice(-1);
  if (several !== 'ask' && recent && fitting.includes(recent)) return [recent];
  return several === 'recent or latest' ? fitting.slice(-1) : fitting;
}

/** How a set was pointed at, apart from the command's own text. */
export interface Pointer {
  setId?: string | undefined;
  setName?: string | undefined;
}

/** The sets that a command may be about: none before there is one, and several when it is unclear. `text` is without the name. */
export async function setsMeant(
  turn: Asker,
  sets: readonly TeamSet[],
  command: StaffCommand,
  { setId, setName }: Pointer,
): Promise<{ meant: TeamSet[]; text: string }> {
  const scope = scopes[command.name];
  if (!scope) return { meant: [], text: command.text };
  // A button's text is the bot's own.
  const { named, text } = command.stamp === undefined ? takeName(command, sets) : { named: [], text: command.text };
  const pointed = sets.filter(({ id }) => id === (setId ?? command.stamp?.split('@')[0]));
  if (pointed.length > 0) return { meant: pointed, text };

  const byName = setName === undefined ? named : called(sets, setNames, setName);
  if (setName !== undefined && byName.length === 0)
    throw new FormteamsError('not-found', commandWords.noSuchPlace(turn.inbound.from.platform));
  if (byName.length > 0) return { meant: byName.some(isLive) ? byName.filter(isLive) : byName, text };

  const meant = await inferred(turn, sets, typeof scope === 'function' ? scope(text) : scope);
  if (sets.filter(isLive).length < 2) return { meant, text };
  // The command's own effect can change which set fits, as closing one does, and a turn may run twice.
  const ids = await pin(
    turn,
    'sets',
    meant.map(({ id }) => id),
  );
  return { meant: sets.filter(({ id }) => ids.includes(id)), text };
}
