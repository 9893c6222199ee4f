export const checkInQuestion = 'How is your team doing?';

/** The answers to a check-in, best first. */
export const moods = ['well', 'fine', 'struggling', 'help'] as const;

export type Mood = (typeof moods)[number];

export const moodLabels: Record<Mood, string> = {
  well: 'Going well',
  fine: 'Mostly fine',
  struggling: 'Struggling',
  help: 'We need help',
};

export const isMood = (word: string): word is Mood => Object.hasOwn(moodLabels, word);

export const isLow = (mood: Mood | undefined): boolean => mood === 'struggling' || mood === 'help';
