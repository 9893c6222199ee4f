import type { JSX } from 'preact';
import type { TeamTrend } from '../../../../src/course/assessment/check-in-trend.js';
import { type Mood, moodLabels, moods } from '../../../../src/course/assessment/moods.js';
import type { CheckInsView } from '../../routes/surveys.js';
import { useCourse } from '../course/course-context.js';
import { Table } from '../parts/table.js';
import { placeOf } from '../shell/place.js';
import type { NameOf } from './surveys-api.js';
import { TeamTable } from './team-table.js';

type Answers = TeamTrend['answers'][0];

const dayOf = (at: number, timeZone: string): string =>
  new Intl.DateTimeFormat('en-GB', { day: 'numeric', month: 'short', timeZone }).format(at);

/** Each has a shape of its own, so that colour is not needed to tell them apart. */
const Mark = ({ mood }: { mood: Mood | 'none' }): JSX.Element => <span class={`mood ${mood}`} />;

function Marks({ answers, size }: { answers: Answers; size: number }): JSX.Element {
  const worstFirst = moods.toReversed().map((mood) => answers.filter((answer) => answer.mood === mood));
  const silent = Math.max(0, size - answers.length);
  const words = [
    ...worstFirst.flatMap((some) => (some[0] ? `${some.length} ${moodLabels[some[0].mood]}` : [])),
    ...(silent > 0 ? [`${silent} no answer`] : []),
  ].join(', ');
  return (
    <span class="moods" role="img" aria-label={words || 'No answer'} title={words}>
      {worstFirst.flat().map(({ memberId, mood }) => (
        <Mark key={memberId} mood={mood} />
      ))}
      {Array.from({ length: silent }, (_, i) => (
        <Mark key={i} mood="none" />
      ))}
    </span>
  );
}

interface Props {
  view: CheckInsView;
  nameOf: NameOf;
}

/** Newest first, so that a phone shows the latest without scrolling. */
function useColumns({ checkIns }: CheckInsView): { head: string; at: number }[] {
  const { timeZone } = useCourse().course;
  return checkIns.map(({ openedAt }, at) => ({ head: `${dayOf(openedAt, timeZone)} (${at + 1})`, at })).reverse();
}

function TeamAnswers({ view, nameOf, team }: Props & { team: TeamTrend }): JSX.Element {
  const { course } = useCourse();
  const ids = [...new Set([...team.members, ...team.answers.flat().map(({ memberId }) => memberId)])];
  const cell = (id: string, at: number): JSX.Element | string => {
    const answer = team.answers[at]?.find(({ memberId }) => memberId === id);
    if (!answer) return '–';
    return (
      <span class="mood-answer">
        <Mark mood={answer.mood} /> {moodLabels[answer.mood]}
        {answer.hasComment && <a href={placeOf(course, 'inbox')}>Comment</a>}
      </span>
    );
  };
  return (
    <Table<string>
      label={`Answers in ${team.name}`}
      rows={ids}
      columns={[
        { head: 'Student', cell: (id) => `${nameOf(id)}${team.members.includes(id) ? '' : ' (has left it)'}` },
        ...useColumns(view).map(({ head, at }) => ({ head, cell: (id: string) => cell(id, at) })),
      ]}
    />
  );
}

export function TeamTrends({ view, nameOf }: Props): JSX.Element {
  const tags = (team: TeamTrend): JSX.Element => (
    <>
      {team.members.length === 0 && <small>No longer a team</small>}
      {team.reasons.map((reason) => (
        <span key={reason} class="pill warning">
          {reason}
        </span>
      ))}
    </>
  );
  return (
    <>
      <ul class="legend" aria-label="Key">
        {[...moods, 'none' as const].map((mood) => (
          <li key={mood}>
            <Mark mood={mood} /> {mood === 'none' ? 'No answer' : moodLabels[mood]}
          </li>
        ))}
      </ul>
      <TeamTable<TeamTrend>
        label="Teams over time, those that need attention first"
        teams={view.teams}
        standsOut={({ urgency }) => urgency > 0}
        tags={tags}
        details={(team) => <TeamAnswers view={view} nameOf={nameOf} team={team} />}
        columns={useColumns(view).map(({ head, at }) => ({
          head,
          cell: ({ answers, members }: TeamTrend) => <Marks answers={answers[at] ?? []} size={members.length} />,
        }))}
      />
    </>
  );
}
