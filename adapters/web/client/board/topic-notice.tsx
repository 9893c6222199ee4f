import type { JSX } from 'preact';
import type { WholeBoard } from '../../routes/board.js';
import { useCourse } from '../course/course-context.js';
import { Button } from '../parts/button.js';
import { Notice } from '../parts/states.js';
import { count } from '../shell/wording.js';

/** Offers topics to teams that were formed before the list was made, or changed. */
export function TopicNotice({ board: { teams, revision } }: { board: WholeBoard }): JSX.Element | null {
  const { course, changeSet, isArchived } = useCourse();
  const names = new Set(course.set?.settings.topics?.map(({ name }) => name));
  const { length } = teams.filter(({ topic = '', members }) => members.length > 0 && !names.has(topic));
  if (names.size === 0 || length === 0 || isArchived || !course.you.runsSet) return null;
  const give = (): Promise<unknown> => changeSet('POST', '/repair', { revision, mode: 'newcomers' });
  return (
    <Notice tone="warning" action={<Button onClick={give}>Give them topics</Button>}>
      {count(length, 'team')} {length === 1 ? 'has' : 'have'} no topic from the present list. Giving topics goes by what
      students ranked, and moves nobody.
    </Notice>
  );
}
