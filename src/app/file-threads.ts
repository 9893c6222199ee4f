import { serialize } from 'node:v8';
import { FormteamsError } from '../errors.js';
import { type FileCall, type FileFunctions, fileFunctions } from './file-functions.js';
import { createThread, OverLimit } from './thread.js';

const megabyte = 1024 * 1024;

const usualLimits = {
  /** For calls with little input, which is a class of some hundreds. */
  quick: { bytes: megabyte / 4, ms: 10_000, megabytes: 256, idleMs: 30_000 },
  /** `bytes` is for all that wait, since each holds its input in memory until its turn. */
  slow: { bytes: 100 * megabyte, ms: 240_000, megabytes: 1536, idleMs: 2000 },
};

type Limits = typeof usualLimits;

function stopped({ limit }: OverLimit, { ms, megabytes }: Limits['slow']): FormteamsError {
  const excess = limit === 'time' ? `${ms / 1000} seconds` : `${megabytes} MB of memory`;
  return new FormteamsError(
    'too-large',
    `That file needs more than ${excess}, which is the limit, and nothing was changed. Remove the sheets, rows and columns that you do not need, or use CSV.`,
  );
}

/**
 * Reads and writes files off the main thread, and apart from the solver. Small calls have a thread of their own, so that
 * a seminar does not wait behind a lecture course. One that proves large after all starts again in the other.
 */
export function inFileThreads({ quick, slow }: Limits = usualLimits): FileFunctions {
  const threadFor = ({ ms, megabytes, idleMs }: Limits['slow']): ((call: FileCall) => Promise<unknown>) => {
    const resourceLimits = { maxOldGenerationSizeMb: megabytes, maxYoungGenerationSizeMb: 16 };
    const thread = createThread(new URL('./file-worker.js', import.meta.url), { resourceLimits, idleMs });
    return (call) => thread(call, ms);
  };
  const [inQuick, inSlow] = [threadFor(quick), threadFor(slow)];
  let waitingBytes = 0;

  async function run(call: FileCall): Promise<unknown> {
    const bytes = call.packed.length;
    try {
      if (bytes <= quick.bytes) return await inQuick(call);
    } catch (error) {
      if (!(error instanceof OverLimit)) throw error;
    }
    if (waitingBytes > 0 && waitingBytes + bytes > slow.bytes)
      throw new FormteamsError('unavailable', 'The server is busy with other large files. Try again in a minute.');
    waitingBytes += bytes;
    try {
      return await inSlow(call);
    } catch (error) {
      throw error instanceof OverLimit ? stopped(error, slow) : error;
    } finally {
      waitingBytes -= bytes;
    }
  }

  const standInsFor = <Group extends keyof FileFunctions>(group: Group): FileFunctions[Group] =>
    Object.fromEntries(
      Object.keys(fileFunctions[group]).map((name) => [
        name,
        async (...args: unknown[]) => run({ group, name, packed: serialize(args) }),
      ]),
    ) as unknown as FileFunctions[Group];
  return { files: standInsFor('files'), marks: standInsFor('marks') };
}
