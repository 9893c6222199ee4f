import type { ComponentChildren, JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { ReminderChoice } from '../../../../src/course/notices/stop-reminders.js';
import { hasCode } from '../../../../src/errors.js';
import { Button } from '../parts/button.js';
import { Form, Input } from '../parts/fields.js';
import { Loading } from '../parts/states.js';
import { call, outageTitle } from '../shell/api.js';
import { useTitle } from '../shell/place.js';
import { type Resource, useResource } from '../shell/use-resource.js';

function Door<T extends { title: string }>({
  resource: { data, error, reload },
  children,
}: {
  resource: Resource<T>;
  children(data: T): ComponentChildren;
}): JSX.Element {
  useTitle(data?.title);
  const isOffline = hasCode(error, 'unavailable');
  return (
    <main class="door" aria-live="polite">
      <img src="/icon.svg" alt="" width="48" height="48" />
      {data && children(data)}
      {!data && !error && <Loading />}
      {!data && error && (
        <>
          <h1>{isOffline ? outageTitle(error) : 'This link does not work'}</h1>
          <p class="lead">{error.message}</p>
          {isOffline && <Button onClick={reload}>Try again</Button>}
        </>
      )}
    </main>
  );
}

/** Where the class link leads. */
function AskForLink({ code }: { code: string }): JSX.Element {
  const path = `/join/${code}`;
  const [email, setEmail] = useState('');
  const [isSent, setSent] = useState(false);
  async function ask(): Promise<void> {
    await call('POST', path, { email });
    setSent(true);
  }
  return (
    <Door resource={useResource<{ title: string }>(path)}>
      {({ title }) =>
        isSent ? (
          <>
            <h1>Check your email</h1>
            <p class="lead">
              If {email} is on the list for {title}, your link is on its way.
            </p>
            <p class="soft">
              Nothing after a few minutes? Look in your junk folder, try the address that your institution gave you, or
              ask your instructor. One address gets at most three links an hour.
            </p>
            <Button onClick={() => setSent(false)}>Try another address</Button>
          </>
        ) : (
          <>
            <h1>{title}</h1>
            <p class="lead">Get the link to your own page, where you choose teammates and see your team.</p>
            <Form class="card ask-for-link" submit="Email me my link" onSubmit={ask}>
              <Input
                label="Your email address"
                hint="The one that the course has for you."
                type="email"
                value={email}
                onInput={setEmail}
                required
                autofocus
              />
            </Form>
          </>
        )
      }
    </Door>
  );
}

/** It takes a press, so that a mail scanner which runs the page stops nothing. */
function StopReminders({ token }: { token: string }): JSX.Element {
  const path = `/reminders/${token}`;
  const choice = useResource<ReminderChoice>(path);
  const choose = async (remindersOff: boolean): Promise<void> => choice.set(await call('POST', path, { remindersOff }));
  return (
    <Door resource={choice}>
      {({ title, remindersOff }) => (
        <>
          <h1>{remindersOff ? 'Reminders are stopped' : 'Stop reminders?'}</h1>
          <p class="lead">
            {remindersOff ? 'You get' : 'You would get'} no more reminders for {title}. You'll still hear when choices
            open, and about your team.
          </p>
          <Button look={remindersOff ? 'plain' : 'primary'} onClick={() => choose(!remindersOff)}>
            {remindersOff ? 'Start reminders again' : 'Stop reminders'}
          </Button>
        </>
      )}
    </Door>
  );
}

/** The page that this address names, if it is one that needs no signing in. */
export function openPage(hash: string): JSX.Element | null {
  const [, page, code = ''] = hash.match(/^#(join|stop)=([\w-]+)/) ?? [];
  if (!page) return null;
  return page === 'join' ? <AskForLink key={code} code={code} /> : <StopReminders key={code} token={code} />;
}
