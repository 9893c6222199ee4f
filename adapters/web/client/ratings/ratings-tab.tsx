import type { JSX } from 'preact';
import { useCourse } from '../course/course-context.js';
import { Empty } from '../parts/states.js';
import { CheckIns } from './check-ins.js';
import { Reviews } from './reviews.js';

export function RatingsTab(): JSX.Element {
  const { set, you } = useCourse().course;
  if (!set?.publication) {
    return (
      <Empty icon="people" title="Check-ins and peer reviews start once teams are published">
        They are optional. You can then ask how each team is doing, and have teammates rate each other.
      </Empty>
    );
  }
  return (
    <div class="stack">
      <CheckIns />
      {you.runsSet && <Reviews />}
    </div>
  );
}
