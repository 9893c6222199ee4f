import { expect, it } from 'vitest';
import { files as inThisThread } from '../../adapters/files/files.js';
// Threads run built files.
import { inFileThreads } from '../../dist/src/app/file-threads.js';
import { FormteamsError } from '../../dist/src/errors.js';
import { cohortCsv, generateCohort } from '../support/cohorts.js';

const csv = (text) => ({ name: 'class.csv', bytes: Buffer.from(text) });
const small = csv(cohortCsv(generateCohort({ size: 12 })));
const wide = csv(Array.from({ length: 30_000 }, (_, row) => `cell ${row},`.repeat(50)).join('\n'));
const roomy = { bytes: 2 ** 27, ms: 50_000, megabytes: 512, idleMs: 1000 };
const threads = (quick = {}, slow = {}) =>
  inFileThreads({ quick: { ...roomy, bytes: 10_000, ...quick }, slow: { ...roomy, ...slow } });

it('a thread reads and writes what this one would, and its errors keep their class, code and words', async () => {
  const { files, marks } = threads();
  const pdf = csv('%PDF-1.7');
  const { code, message } = await inThisThread.readRoster([pdf], {}).catch((error) => error);
  const refusal = await files.readRoster([pdf], {}).catch((error) => error);
  expect(refusal).toBeInstanceOf(FormteamsError);
  expect(refusal).toMatchObject({ code, message });
  expect(await files.readRoster([small], {})).toEqual(await inThisThread.readRoster([small], {}));
  const bytes = await marks.markingWorkbook([{ name: 'Red', members: [{ id: 'a', name: 'Ada Byron' }] }]);
  expect(JSON.stringify(await files.readTables({ name: 'marking.xlsx', bytes }))).toContain('Ada Byron');
});

it('a fault in a thread reaches the caller with its stack, and the next call runs', async () => {
  const { files } = threads();
  const [fault, next] = [files.readRoster(null, {}), files.readTables(small)];
  await expect(fault).rejects.toMatchObject({ name: 'TypeError', stack: expect.stringContaining('files.js') });
  expect((await next)[0].rows).toHaveLength(13);
});

it('a small file does not wait behind large ones, and large ones wait only while there is room', async () => {
  const { files } = threads({}, { bytes: wide.bytes.length * 1.5, megabytes: 64 });
  await files.readTables(small);
  const large = files.readTables(wide).catch((error) => error);
  await expect(files.readTables(wide)).rejects.toMatchObject({ code: 'unavailable' });
  expect(await Promise.race([large, files.readTables(small).then(() => 'small')])).toBe('small');
  expect(await large).toMatchObject({ code: 'too-large', message: expect.stringContaining('64 MB of memory') });
  expect((await files.readTables(csv('a,b\n'.repeat(5000))))[0].rows).toHaveLength(5000);
});

it('a small file that proves slow starts again with more time, and is stopped only at the end of that', async () => {
  expect((await threads({ ms: 1 }).files.readTables(small))[0].rows).toHaveLength(13);
  await expect(threads({ ms: 1 }, { ms: 2 }).files.readTables(small)).rejects.toMatchObject({
    code: 'too-large',
    message: expect.stringContaining('0.002 seconds'),
  });
});
