import type { JSX } from 'preact';
import { ConfirmButton } from '../parts/dialog.js';
import { LinkCode } from '../parts/link-code.js';
import { platformNames } from '../shell/wording.js';
import { useCourse } from './course-context.js';

const places = {
  slack: "in your class's Slack workspace",
  teams: "in a channel of your class's team in Teams",
  web: '',
};

export function ChatLinkSteps(): JSX.Element {
  const { id, platforms } = useCourse().course;
  return <LinkCode courseId={id} label={`Send this ${platforms.map((name) => places[name]).join(', or ')}`} />;
}

export function ChatSettings(): JSX.Element {
  const { course, change, isPresenting } = useCourse();
  if (!course.chat && course.platforms.length === 0) {
    return (
      <p class="soft">
        Students answer on their own web page. To reach them in Slack or Microsoft Teams instead, the owner of this
        server sets one of those up first.
      </p>
    );
  }
  if (isPresenting) return <p class="soft">Hidden while you present.</p>;
  if (!course.chat) return <ChatLinkSteps />;
  const platform = platformNames[course.chat];
  return (
    <>
      <p>This course is linked to {platform}.</p>
      <LinkCode courseId={course.id} label={`If the bot does not know you, send this in ${platform}`} />
      <div class="actions">
        <ConfirmButton
          title={`Unlink ${platform}?`}
          consequence="Students get no more messages there. Channels that were made stay as they are."
          confirm="Unlink the course"
          onConfirm={() => change('DELETE', '/chat-link')}
        >
          Unlink
        </ConfirmButton>
      </div>
    </>
  );
}
