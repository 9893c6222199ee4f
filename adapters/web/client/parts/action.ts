import { createContext } from 'preact';
import { useContext, useRef, useState } from 'preact/hooks';
import { messageOf } from '../../../../src/errors.js';
import { dismissError, toast } from './toasts.js';

/** Where a failed action says why. Null clears it. A dialog shows its own, since it covers the toasts. */
export const ErrorOutlet = createContext((message: string | null): void => {
  if (message) toast(message, 'error');
  else dismissError();
});

/** Runs one piece of work at a time, and reports its failure. */
export function useAction(): [run: (work: () => unknown) => Promise<void>, isBusy: boolean] {
  const report = useContext(ErrorOutlet);
  const [isBusy, setBusy] = useState(false);
  const running = useRef(false);
  async function run(work: () => unknown): Promise<void> {
    if (running.current) return;
    running.current = true;
    setBusy(true);
    report(null);
    try {
      await work();
    } catch (error) {
      report(messageOf(error));
    }
    running.current = false;
    setBusy(false);
  }
  return [run, isBusy];
}
