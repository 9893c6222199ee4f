import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { call } from '../shell/api.js';
import { useAction } from './action.js';
import { Button } from './button.js';
import { CopyField } from './fields.js';

/** The single-use command that ties a chat account to the person on this page. */
export function LinkCode({ courseId, label }: { courseId: string; label: string }): JSX.Element {
  const [code, setCode] = useState<string | null>(null);
  const [run, isBusy] = useAction();
  const issue = async (): Promise<void> =>
    setCode((await call<{ code: string }>('POST', `/courses/${courseId}/chat-link`)).code);
  useEffect(() => void run(issue), []);
  const hint = (
    <>
      It works once, within 30 minutes, and is for you alone.{' '}
      <button type="button" class="link" onClick={() => run(issue)}>
        Get a new code
      </button>
    </>
  );
  if (code) return <CopyField label={label} value={`/formteams link ${code}`} hint={hint} />;
  return (
    <div class="actions">
      <Button disabled={isBusy} onClick={issue}>
        Get a code
      </Button>
    </div>
  );
}
