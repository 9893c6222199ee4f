import type { JSX } from 'preact';
import type { StudentView } from '../../routes/student.js';
import { LinkCode } from '../parts/link-code.js';
import { Loaded } from '../parts/states.js';
import { Frame, ReturnButton } from '../shell/frame.js';
import { placeOf, useTitle } from '../shell/place.js';
import { useResource } from '../shell/use-resource.js';
import { longTime, platformNames, shortTime } from '../shell/wording.js';
import { Chat, OutsideLink } from './chat.js';
import { Questions } from './questions.js';
import { Surveys } from './surveys.js';

function initials(name: string): string {
  const [first, ...others] = name.split(/\s+/).map((word) => [...word][0] ?? '');
  return `${first}${others.at(-1) ?? ''}`.toUpperCase();
}

function TeamPanel({ label, team, name }: { label: string; team: StudentView['teams'][0]; name: string }): JSX.Element {
  return (
    <section class="card my-team" aria-label={label}>
      <p class="eyebrow">{label}</p>
      <h2>{team.name}</h2>
      <ul>
        {[name, ...team.teammates].map((member, i) => (
          <li key={i}>
            <span class="avatar" aria-hidden="true">
              {initials(member)}
            </span>
            <span>
              {member} {i === 0 && <small>(you)</small>}
              {team.emails[i - 1] && (
                <a class="email" href={`mailto:${encodeURI(team.emails[i - 1] ?? '').replaceAll('?', '%3F')}`}>
                  {team.emails[i - 1]}
                </a>
              )}
            </span>
          </li>
        ))}
      </ul>
      {team.room?.url && <OutsideLink url={team.room.url} label={`Open ${team.room.name}`} />}
    </section>
  );
}

function Account(): JSX.Element {
  return (
    <section class="account">
      <h2>How teams are made</h2>
      <p>You may name up to two classmates. A search through very many possible teams then tries to make sure that:</p>
      <ul>
        <li>your team can meet, and has a topic that you ranked, if you were asked about those;</li>
        <li>you are with at least one person you asked for;</li>
        <li>nobody is the only woman or the only man in a team, if the course uses that rule;</li>
        <li>teams are evenly matched, if the course has grades.</li>
      </ul>
      <p>These aims can pull against each other, so a choice is not a promise.</p>
      <h2>Who sees your answers</h2>
      <p>
        Only the teaching staff. No classmate is told whom you chose, or whether you chose them back. Telling us your
        gender is optional.
      </p>
    </section>
  );
}

function MyNotes({ view: { notes, timeZone } }: { view: StudentView }): JSX.Element | null {
  const messages = notes.flatMap((note) => note.messages).sort((a, b) => a.at - b.at);
  if (messages.length === 0) return null;
  return (
    <section class="card stack">
      <h2>Your notes to the staff</h2>
      <ul class="thread">
        {messages.map(({ id, isReply, text, at }) => (
          <li key={id} class={isReply ? 'reply' : ''}>
            <small>
              {isReply ? 'The staff' : 'You'} · {shortTime(at, timeZone)}
            </small>
            <p class="lines" dir="auto">
              {text}
            </p>
          </li>
        ))}
      </ul>
    </section>
  );
}

function standing({ open, timeZone, teams, isPlaced }: StudentView): string {
  if (!isPlaced) return 'You are not being placed in a team.';
  if (open.length === 0) return teams.length > 0 ? 'Teams are ready.' : 'Your team will appear here when it is ready.';
  const sentences = open.map(({ name, deadline }) => {
    const which = name ? ` for ${name}` : '';
    return deadline ? `Choose teammates${which} by ${longTime(deadline, timeZone)}.` : `Choices${which} are open.`;
  });
  return sentences.join(' ');
}

function Teams({ view: { teams }, name }: { view: StudentView; name: string }): JSX.Element {
  return (
    <div class="my-teams">
      {teams.map((team) => (
        <TeamPanel key={team.setId} label={team.showsSet ? team.setName : 'Your team'} team={team} name={name} />
      ))}
    </div>
  );
}

/** What an activity that opens one team set shows. */
function ofOneSet(view: StudentView, setId: string): StudentView {
  const isIt = (one: { setId: string }): boolean => one.setId === setId;
  return { ...view, open: view.open.filter(isIt), teams: view.teams.filter(isIt), surveys: view.surveys.filter(isIt) };
}

export function StudentPage({
  courseId,
  setId,
  name,
  banner,
}: {
  courseId: string;
  setId?: string | undefined;
  name: string;
  banner?: JSX.Element;
}): JSX.Element {
  const me = useResource<StudentView>(`/courses/${courseId}/me`, { pollMs: () => 20_000 });
  useTitle(me.data?.title);
  const hasOthers = setId && me.data && [...me.data.open, ...me.data.teams].some((one) => one.setId !== setId);
  return (
    <Frame>
      <Loaded resource={{ ...me, data: me.data && setId ? ofOneSet(me.data, setId) : me.data }}>
        {(view) => (
          <div class="student">
            <div class="page-head">
              <h1>{view.title}</h1>
              <p>
                {name} · {standing(view)} {hasOthers && <a href={placeOf({ id: courseId })}>See all your team sets</a>}
              </p>
              {banner ?? <ReturnButton />}
            </div>
            <Surveys courseId={courseId} surveys={view.surveys} timeZone={view.timeZone} onChange={me.reload} />
            {view.teams.length > 0 && view.open.length === 0 && <Teams view={view} name={name} />}
            <Chat
              courseId={courseId}
              setId={setId}
              situation={JSON.stringify([view.open.map((one) => one.setId), view.teams.map(({ number }) => number)])}
            />
            <div class="student-aside stack">
              {view.isOpen && <Questions courseId={courseId} timeZone={view.timeZone} />}
              {/* An open question comes first, or a phone would show only the teams. */}
              {view.teams.length > 0 && view.open.length > 0 && <Teams view={view} name={name} />}
              <MyNotes view={view} />
              {view.isPlaced && view.chat && !view.chat.isLinked && (
                <section class="card stack">
                  <h2>Link your {platformNames[view.chat.platform]} account</h2>
                  <p>So that you get your messages there, and are added to your team's channel.</p>
                  <LinkCode
                    courseId={courseId}
                    label={`Send this to the bot, privately, in ${platformNames[view.chat.platform]}`}
                  />
                </section>
              )}
              <Account />
            </div>
          </div>
        )}
      </Loaded>
    </Frame>
  );
}
