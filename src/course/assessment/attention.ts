// Which teams need attention, from their answers to the check-ins.
import { counted } from '../../roster/text.js';
import { type Mood, moods } from './moods.js';

export interface MoodAnswer {
  memberId: string;
  mood: Mood;
}

/** One team's answers to one check-in. */
export interface TeamCheckIn {
  isOpen: boolean;
  answers: MoodAnswer[];
}

export interface Attention {
  /** Teams are sorted by this, highest first. It is 0 for a team that needs none. */
  urgency: number;
  reasons: string[];
}

/** An answer stands for this many check-ins, unless the student gives another. */
const standsFor = 2;
const silentFor = 2;

/** Whether those who answered both check-ins are, on average, a whole step worse in the later. One alone is no trend. */
function hasFallen([earlier, later]: readonly TeamCheckIn[]): boolean {
  const steps = (later?.answers ?? []).flatMap(({ memberId, mood }) => {
    const before = earlier?.answers.find((answer) => answer.memberId === memberId);
    return before ? moods.indexOf(mood) - moods.indexOf(before.mood) : [];
  });
  return steps.length > 1 && steps.reduce((sum, step) => sum + step) >= steps.length;
}

/** `history` is oldest first. Only what its present `members` said counts, since moving someone may have mended it. */
export function attentionFor(members: readonly string[], history: readonly TeamCheckIn[]): Attention {
  const recent = history.slice(-standsFor).flatMap(({ answers }) => answers);
  const standing = members.map((id) => recent.findLast(({ memberId }) => memberId === id)?.mood);
  const [help = 0, struggling = 0] = ['help', 'struggling'].map(
    (mood) => standing.filter((one) => one === mood).length,
  );
  const closed = history.filter(({ isOpen }) => !isOpen).slice(-silentFor);
  const isSilent =
    closed.length === silentFor && [...closed, ...history.slice(-1)].every(({ answers }) => answers.length === 0);
  const isFalling = hasFallen(
    history
      .slice(-3)
      .filter(({ answers }) => answers.length > 0)
      .slice(-2),
  );
  const found: [weight: number, reason: string][] = [
    [help * 10_000, `${counted(help, 'student')} asked for help`],
    [struggling * 100, `${counted(struggling, 'student')} said that it is struggling`],
    [isSilent ? 2 : 0, `Nobody answered the last ${silentFor} check-ins`],
    [isFalling ? 1 : 0, 'Worse than the check-in before'],
  ];
  return {
    urgency: found.reduce((sum, [weight]) => sum + weight, 0),
    reasons: found.filter(([weight]) => weight > 0).map(([, reason]) => reason),
  };
}
