import type { JSX } from 'preact';
import type { ConnectionReport } from '../../../../src/jobs/held.js';
import { Button } from '../parts/button.js';
import { Notice } from '../parts/states.js';
import { call } from '../shell/api.js';
import { useResource } from '../shell/use-resource.js';
import { count, localTime } from '../shell/wording.js';

export function RefusedCredentials(): JSX.Element {
  const { data } = useResource<{ connections: ConnectionReport[] }>('/connections', {
    pollMs: (latest) => (latest?.connections.some(({ refusal }) => refusal) ? 5000 : 30_000),
  });
  const retry = <Button onClick={() => call<void>('POST', '/connections/retry')}>Try now</Button>;
  return (
    <>
      {data?.connections.map(
        ({ id, name, refusal, heldJobs }) =>
          refusal && (
            <Notice key={id} tone="error" action={heldJobs > 0 && retry}>
              <strong>
                {name}: this server's credentials have been refused since {localTime(refusal.since)}.
              </strong>{' '}
              {refusal.reason}{' '}
              {heldJobs > 0 &&
                `${count(heldJobs, 'message or change is', 'messages and changes are')} kept until that is mended.`}
            </Notice>
          ),
      )}
    </>
  );
}
