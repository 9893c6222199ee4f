import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { CourseView } from '../../course-view.js';
import { Button } from '../parts/button.js';
import { DialogButton } from '../parts/dialog.js';
import { Check, Form, Input } from '../parts/fields.js';
import { Meter, Notice } from '../parts/states.js';
import { placeOf, unreachableIn } from '../shell/place.js';
import { count, inputTime, lmsNames, longTime, numeral, platformNames, timeLeft } from '../shell/wording.js';
import { useCourse } from './course-context.js';
import { FormButton } from './draft.js';
import { LinksButton, RemindButton } from './links.js';
import { Figures, Step } from './step.js';

function howStudentsAreAsked({ chat, lms, counts }: CourseView): string {
  if (chat) return `The bot sends each of ${count(counts.students, 'student')} a message in ${platformNames[chat]}.`;
  if (lms) return `Students answer when they open formteams in ${lmsNames[lms]}. Tell them once choices are open.`;
  return 'Each student answers on a personal link. You download the links next, and send them.';
}

/** Opens the round, or moves the deadline of an open one. */
function OpenForm({ onDone }: { onDone(): void }): JSX.Element {
  const { course, change } = useCourse();
  const { round, timeZone } = course;
  const isOpen = round?.state === 'collecting';
  const [deadline, setDeadline] = useState(
    round?.deadline && round.deadline > Date.now() ? inputTime(round.deadline, timeZone) : '',
  );
  const [review, setReview] = useState(round?.review ?? false);
  async function save(): Promise<void> {
    const settings = { deadline: deadline || null, review };
    await (isOpen ? change('PATCH', '/round', settings) : change('POST', '/round/open', settings));
    onDone();
  }
  return (
    <Form submit={isOpen ? 'Save the deadline' : 'Open choices'} onSubmit={save}>
      {!isOpen && <p>{howStudentsAreAsked(course)}</p>}
      <DeadlineFields {...{ deadline, setDeadline, review, setReview, timeZone }} />
    </Form>
  );
}

interface DeadlineProps {
  deadline: string;
  review: boolean;
  timeZone: string;
  setDeadline(deadline: string): void;
  setReview(review: boolean): void;
}

export function DeadlineFields({ deadline, review, timeZone, setDeadline, setReview }: DeadlineProps): JSX.Element {
  return (
    <>
      <Input
        label="Deadline"
        type="datetime-local"
        hint={`In ${timeZone} time. Leave it empty to form the teams whenever you like.`}
        value={deadline}
        onInput={setDeadline}
      />
      <Check
        label="At the deadline, let me review the teams first"
        hint="Otherwise they are published at once, unless an aim was missed."
        checked={review}
        onChange={setReview}
      />
    </>
  );
}

export function OpenButton({
  look,
  children,
}: {
  look?: 'primary' | 'plain' | 'quiet';
  children: string;
}): JSX.Element {
  return (
    <DialogButton look={look} title={children} content={(close) => <OpenForm onDone={close} />}>
      {children}
    </DialogButton>
  );
}

function Plan(): JSX.Element {
  const { id, round, counts } = useCourse().course;
  const { size = 6, teamCount = null } = round?.settings ?? {};
  const grades = counts.graded > 0 ? `grades for ${count(counts.graded, 'student')}` : 'no grades';
  return (
    <small>
      {teamCount ? count(teamCount, 'team') : `Teams of ${size}`}, with {grades}.{' '}
      <a href={placeOf(id, 'settings')}>Change the settings</a>
    </small>
  );
}

export function AskStep(): JSX.Element {
  return (
    <Step title="Ask students whom they would like to work with">
      <p class="lead">Each names up to two classmates, in a short conversation. Only teaching staff see the answers.</p>
      <div class="actions">
        <OpenButton look="primary">Ask the students</OpenButton>
        <FormButton>Form teams without asking</FormButton>
      </div>
      <Plan />
    </Step>
  );
}

export function ReadyStep(): JSX.Element {
  const { counts, round } = useCourse().course;
  return (
    <Step title="Form the teams">
      <p class="lead">
        {numeral(counts.answered)} of {count(counts.students, 'student')} have made their choices. You get a draft
        first, and students see nothing until you publish it.
      </p>
      <div class="actions">
        <FormButton look="primary">Form teams</FormButton>
        <OpenButton>{round?.openedAt ? 'Reopen choices' : 'Ask the students'}</OpenButton>
      </div>
      <Plan />
    </Step>
  );
}

export function CollectingStep(): JSX.Element {
  const { course, change } = useCourse();
  const { counts, round, sending, chat, lms, timeZone } = course;
  const needsLinks = !chat && !lms;
  const startsWithLinks = needsLinks && counts.answered === 0 && !course.hasPublished;
  return (
    <Step eyebrow="Now" title={startsWithLinks ? 'Send each student their link' : 'Students are choosing'}>
      <p class="lead">
        {round?.deadline
          ? `Teams are formed on ${longTime(round.deadline, timeZone)}, and ${round.review ? 'wait for your review' : 'published unless an aim is missed'}.`
          : 'There is no deadline, so form the teams when enough have answered.'}
      </p>
      {needsLinks && course.hasPublished && (
        <small>
          No message is sent, so tell students that choices are open. Their earlier links work for 180 days.
        </small>
      )}
      <Meter label="Students who have answered" value={counts.answered} of={counts.students} />
      <Figures
        figures={[
          { name: 'Answered', value: numeral(counts.answered), detail: `of ${numeral(counts.students)}` },
          {
            name: 'Waiting',
            value: numeral(counts.waiting),
            detail: counts.unconfirmed > 0 ? `${numeral(counts.unconfirmed)} yet to confirm` : undefined,
          },
          {
            name: 'Unreachable',
            value: numeral(counts.unreachable),
            tone: counts.unreachable > 0 ? 'warning' : undefined,
          },
        ]}
      />
      {sending.messagesLeft > 0 && (
        <Notice>
          Sending {count(sending.messagesLeft, 'message')}, {timeLeft(sending.secondsLeft)}.
        </Notice>
      )}
      {counts.unreachable > 0 && (
        <Notice tone="warning">
          The bot could not reach {count(counts.unreachable, 'student')}.{' '}
          <a href={unreachableIn(course.id)}>See who, and why</a>
        </Notice>
      )}
      <div class="actions">
        {needsLinks && <LinksButton look={startsWithLinks ? 'primary' : 'plain'} />}
        <RemindButton />
        <FormButton look={startsWithLinks ? 'plain' : 'primary'}>Form teams now</FormButton>
        <OpenButton look="quiet">{round?.deadline ? 'Change the deadline' : 'Set a deadline'}</OpenButton>
        <Button look="quiet" onClick={() => change('POST', '/round/close')}>
          Close choices
        </Button>
      </div>
      <Plan />
    </Step>
  );
}
