import { runInNewContext } from 'node:vm';

/**
 * What `work` returns, or null if it had to be stopped. It is stopped wherever it is, even in WebAssembly, so whatever it
 * was changing must not be used again.
 */
export function withHardStop<Result>(seconds: number, work: () => Result): Result | null {
  try {
    return runInNewContext('work()', { work }, { timeout: Math.ceil(1000 * seconds) });
  } catch (error) {
    if ((error as { code?: string }).code === 'ERR_SCRIPT_EXECUTION_TIMEOUT') return null;
    throw error;
  }
}
