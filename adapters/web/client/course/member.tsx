import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { CourseView } from '../../course-view.js';
import type { LinksView, MemberView } from '../../routes/members.js';
import { Button } from '../parts/button.js';
import { ConfirmButton, Dialog } from '../parts/dialog.js';
import { CopyField } from '../parts/fields.js';
import { Reach } from '../parts/reach.js';
import { Notice } from '../parts/states.js';
import { toast } from '../parts/toasts.js';
import { call } from '../shell/api.js';
import { saveBlob } from '../shell/transfer.js';
import { genderWords, gradeText } from '../shell/wording.js';
import { useCourse } from './course-context.js';
import { EnterChoices } from './enter-choices.js';
import { EnterTimesAndTopics, timesAndTopicsText } from './enter-times-and-topics.js';
import { StudentForm } from './student-form.js';

export const isInClass = ({ role, dropped, excluded }: MemberView): boolean =>
  role === 'student' && !dropped && !excluded;

const roleWords = { instructor: 'Instructor', assistant: 'Assistant', observer: 'Observer' };

export const waitingWord = ({ set }: CourseView): string => (set?.state === 'collecting' ? 'Waiting' : 'No answer');

function statusOf(member: MemberView, course: CourseView): [words: string, tone: string] {
  if (member.dropped) return ['Left the course', ''];
  if (member.role !== 'student') return [roleWords[member.role], ''];
  if (member.excluded) return ['Left out', ''];
  if (!member.isInSet) return ['Not in this set', ''];
  if (member.unreachable) return ['Unreachable', 'warning'];
  if (member.unconfirmed) return ['Yet to confirm', 'busy'];
  return member.answered ? ['Answered', 'good'] : [waitingWord(course), ''];
}

export function MemberStatus({ member }: { member: MemberView }): JSX.Element {
  const [words, tone] = statusOf(member, useCourse().course);
  return <span class={`pill ${tone}`}>{words}</span>;
}

function PersonalLink({ member: { id, name } }: { member: MemberView }): JSX.Element {
  const { path } = useCourse();
  const [url, setUrl] = useState<string | null>(null);
  const [isWithdrawn, setWithdrawn] = useState(false);
  async function issue(): Promise<void> {
    setUrl((await call<LinksView>('POST', `${path}/links`, { members: [id] })).links[0]?.url ?? null);
    setWithdrawn(false);
  }
  async function withdraw(): Promise<void> {
    await call('POST', `${path}/links/revoke`, { members: [id] });
    setUrl(null);
    setWithdrawn(true);
  }
  return (
    <>
      {url && (
        <CopyField
          label="Personal link"
          value={url}
          hint={`Whoever has it can answer as ${name}, for 180 days. That you asked for it is recorded.`}
        />
      )}
      <Reach url={url ?? undefined} />
      {isWithdrawn && <Notice tone="good">Their earlier links no longer work.</Notice>}
      <div class="actions">
        {!url && (
          <Button icon="link" onClick={issue}>
            Get their link
          </Button>
        )}
        {url && (
          <a class="button plain" href={url} target="_blank" rel="noreferrer">
            Open their page
          </a>
        )}
        <Button look="quiet" onClick={withdraw}>
          Withdraw their links
        </Button>
      </div>
    </>
  );
}

interface Props {
  member: MemberView;
  members: MemberView[];
  choices: string;
  onChoices(): Promise<void>;
  onClose(): void;
}

export function MemberDialog({ member, members, choices, onChoices, onClose }: Props): JSX.Element {
  const { course, path, change, isPresenting, isLimited, isArchived } = useCourse();
  const [isEditing, setEditing] = useState(false);
  const { name, email, section, gender, grade, excluded, dropped, role } = member;
  const at = `/members/${encodeURIComponent(member.id)}`;
  const proposed = members.filter(({ id }) => member.proposed.includes(id)).map((other) => other.name);
  const personal = {
    Chose: member.isEnteredByStaff ? `${choices || 'Nobody'}\n(entered by the staff)` : choices,
    'Not confirmed': proposed.join('\n'),
    ...timesAndTopicsText(member, course),
    Gender: gender && genderWords[gender],
    Grade: grade !== null && gradeText(grade),
  };
  const facts = Object.entries({
    Email: email,
    Section: section,
    Team: member.team?.name,
    ...(isPresenting ? {} : personal),
  });

  async function exportData(): Promise<void> {
    const json = JSON.stringify(await call('GET', path + at), null, 2);
    saveBlob('student-data.json', new Blob([json], { type: 'application/json' }));
  }
  async function erase(): Promise<void> {
    await change('DELETE', at);
    onClose();
    toast('The student was erased.');
  }
  async function setDropped(hasLeft: boolean): Promise<void> {
    await change('PATCH', at, { dropped: hasLeft });
    onClose();
    toast(
      hasLeft ? `${name} was dropped. You can restore them under "Not in teams".` : `${name} is back in the class.`,
    );
  }
  if (isEditing) {
    return (
      <Dialog key="edit" title={`Edit ${name}`} onClose={onClose}>
        <StudentForm member={member} onDone={() => setEditing(false)} />
      </Dialog>
    );
  }
  return (
    <Dialog title={name} onClose={onClose}>
      <dl class="facts lines">
        <dt>Status</dt>
        <dd>
          <MemberStatus member={member} />
        </dd>
        {facts.map(([term, value]) => value && [<dt key={term}>{term}</dt>, <dd key={`${term}:`}>{value}</dd>])}
      </dl>
      {member.unreachable && <Notice tone="warning">{member.unreachable}</Notice>}
      {member.isInSet && course.set && course.you.runsSet && !isPresenting && !isArchived && (
        <>
          {' '}
          <EnterChoices member={member} members={members} onSaved={onChoices} />
          <EnterTimesAndTopics member={member} onSaved={onChoices} />
        </>
      )}
      {isInClass(member) && !course.you.limits.hidesGrades && <PersonalLink member={member} />}
      {role === 'student' && !isLimited && (
        <div class="actions ruled">
          <Button onClick={() => setEditing(true)}>Edit</Button>
          <Button onClick={() => setDropped(!dropped)}>
            {dropped ? 'Restore to the class' : 'Drop from the class'}
          </Button>
          {!dropped && (
            <Button onClick={() => change('PATCH', at, { excluded: !excluded })}>
              {excluded ? 'Include in teams' : 'Leave out of teams'}
            </Button>
          )}
          <Button onClick={exportData}>Export their data</Button>
          {course.you.role === 'instructor' && (
            <ConfirmButton
              look="danger"
              title={`Erase ${name}?`}
              consequence={`Their name, grade, gender, choices and messages are deleted from this course for good.${course.chat ? ' They are taken out of their team channels.' : ''}${course.lms ? ' Syncs leave them out from then on, unless you let them back in under Settings.' : ''}`}
              confirm="Erase for good"
              onConfirm={erase}
            >
              Erase
            </ConfirmButton>
          )}
        </div>
      )}
    </Dialog>
  );
}
