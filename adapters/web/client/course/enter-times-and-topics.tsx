import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Given } from '../../../../src/course/questions/times-and-topics-view.js';
import { maxRanked, topicsFor } from '../../../../src/course/questions/topics.js';
import { availabilityText, rankingLines } from '../../../../src/reports/answers-text.js';
import type { CourseView } from '../../course-view.js';
import type { MemberView } from '../../routes/members.js';
import { Button } from '../parts/button.js';
import { toast } from '../parts/toasts.js';
import { RankingForm, TimesForm } from '../student/questions.js';
import { useCourse } from './course-context.js';

const offeredTo = (member: MemberView, { set }: CourseView): string[] => (set ? topicsFor(set, member) : []);

function inWords<Value>(given: Given<Value> | undefined, text: (value: Value) => string): string | null {
  if (!given) return null;
  if (!given.isAnswered) return 'No answer';
  return given.isEnteredByStaff ? `${text(given.value)}\n(entered by the staff)` : text(given.value);
}

/** A student's times and topics, by the term for each. Null is a question that is not asked of them. */
export function timesAndTopicsText(member: MemberView, course: CourseView): Record<'Free' | 'Topics', string | null> {
  return {
    Free: inWords(member.times, (value) => availabilityText(value, course.timeZone)),
    Topics: inWords(member.topics, (value) => rankingLines(value, offeredTo(member, course)).join('\n')),
  };
}

/** For a student who gave these answers to the staff. */
export function EnterTimesAndTopics({
  member,
  onSaved,
}: {
  member: MemberView;
  onSaved(): Promise<void>;
}): JSX.Element | null {
  const { course, changeSet } = useCourse();
  const [open, setOpen] = useState<'availability' | 'topics' | null>(null);
  const { times, topics } = member;
  async function save(value: unknown): Promise<void> {
    await changeSet('POST', '/choices', { member: member.id, [open ?? '']: value });
    await onSaved();
    setOpen(null);
    toast(`Saved as the answer of ${member.name}.`);
  }
  if (open === 'availability' && times) {
    const hours = course.set?.settings.meet ?? 0;
    return <TimesForm times={{ ...times, hours }} courseZone={course.timeZone} save={save} isForOther />;
  }
  if (open === 'topics' && topics) {
    const ranking = { ...topics, offered: offeredTo(member, course), most: maxRanked };
    return <RankingForm topics={ranking} save={save} isForOther />;
  }
  if (!times && !topics) return null;
  return (
    <div class="actions">
      {times && <Button onClick={() => setOpen('availability')}>Enter their times</Button>}
      {topics && <Button onClick={() => setOpen('topics')}>Enter their topics</Button>}
    </div>
  );
}
