// Looks for marks in records and files, however they are encoded. It shares no code with the erasure that it checks.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, unzipSync } from 'fflate';

const fold = (text) => text.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase();

const unescaped = (text) =>
  text
    .replace(/\\u([0-9a-f]{4})/gi, (_, hex) => String.fromCharCode(Number.parseInt(hex, 16)))
    .replace(/&#(x?)([0-9a-f]+);/gi, (_, x, digits) => String.fromCharCode(Number.parseInt(digits, x ? 16 : 10)))
    .replace(/(?:%[0-9a-f]{2})+/gi, (run) => Buffer.from(run.replaceAll('%', ''), 'hex').toString())
    .replace(/\\[nrt]/g, ' ');

function orNothing(decode) {
  try {
    return decode();
  } catch {
    return [];
  }
}

/** The text of these bytes, and of everything that is packed, encoded or sealed inside them. */
function* textsIn(bytes, open, depth = 0) {
  const text = unescaped(Buffer.from(bytes).toString());
  yield text;
  if (depth === 4) return;
  const inner = [
    ...orNothing(() => (text.startsWith('PK') ? Object.values(unzipSync(bytes)) : [])),
    ...orNothing(() => (bytes[0] === 0x1f ? [gunzipSync(bytes)] : [])),
    ...orNothing(() =>
      bytes[0] === 0xff && bytes[1] === 0xfe ? [Buffer.from(Buffer.from(bytes).toString('utf16le'))] : [],
    ),
  ];
  if (inner.length === 0) {
    for (const run of new Set(text.match(/[\w+/-]{24,}={0,2}/g))) {
      if (/^[\da-f-]+$/.test(run)) continue;
      inner.push(Buffer.from(run, 'base64'), ...orNothing(() => [Buffer.from(open(run))]));
    }
  }
  for (const each of inner) yield* textsIn(each, open, depth + 1);
}

/** `marks` are texts by what they are, and `open` unseals what the server has encrypted. */
export function searchFor(marks, open = () => '') {
  /** The names of the marks that are there. */
  function within(bytes) {
    const all = fold([...textsIn(Buffer.from(bytes), open)].join('\n'));
    return Object.keys(marks).filter((name) => all.includes(fold(marks[name])));
  }
  const found = (places) =>
    Object.fromEntries(places.map(([name, bytes]) => [name, within(bytes)]).filter(([, names]) => names.length > 0));

  return {
    within,
    /** By collection. Keys are searched with the bodies. */
    async inRecords(store) {
      const textOf = async (name) =>
        (await store.find(name, {})).map(({ id, scope, tag, body }) => [id, scope, tag, body].join(' ')).join('\n');
      return found(await Promise.all((await store.collections()).map(async (name) => [name, await textOf(name)])));
    },
    inFiles: (folder) =>
      found(
        readdirSync(folder, { recursive: true, withFileTypes: true })
          .filter((entry) => entry.isFile())
          .map(({ parentPath, name }) => [name, readFileSync(join(parentPath, name))]),
      ),
  };
}

/** The name of every collection that the source defines. */
export function collectionsInSource() {
  const files = ['src', 'adapters'].flatMap((root) =>
    readdirSync(root, { recursive: true }).flatMap((file) => (file.endsWith('.ts') ? join(root, file) : [])),
  );
  return files.flatMap((file) =>
    readFileSync(file, 'utf8')
      .split(/(?<!function )\bdefineCollection(?=[<(])/)
      .slice(1)
      .map((rest) => /^[^(]*\(\s*'([^']+)'/.exec(rest)?.[1] ?? `one in ${file} whose name is not written out`),
  );
}
