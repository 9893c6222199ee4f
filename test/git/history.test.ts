import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { readHistory } from '../../adapters/git/history.js';
import { createRepository } from '../marks/repository.js';
import { scratchFolder } from '../support/cli.js';

const [ada, tom] = ['Ada <ada@uni.example>', 'Tom <tom@home.example>'];
const day = (n) => `2027-01-0${n}T12:00:00Z`;
const credits = async (folder, patterns?) =>
  (await readHistory(folder, patterns)).edits
    .sort((a, b) => a.time - b.time)
    .map(({ author, words }) => [author, words]);

test('counts new words, and nothing for markup, references, moves or renames', async () => {
  const { folder, git, commit } = createRepository();
  commit(ada, day(1), {
    'main.tex': '\\section{Glass}\\label{sec:glass}\nChains stop moving \\cite{fox}. % check this\n',
    'refs.bib': '@book{fox, title={Many pasted words}}\n',
  });
  commit(tom, day(2), { 'main.tex': 'Chains stop\nmoving \\cite{fox}.\n\\section{Glass}\n' });
  git('mv', 'main.tex', 'essay.tex');
  commit(tom, day(3), {});
  commit(tom, day(4), {
    'essay.tex': 'Long chains stop\nmoving.\n\\section{Glass}\n',
    'NOTES.MD': '++ 玻璃 50% done\rnow\n',
  });
  expect(await credits(folder)).toEqual([
    [ada, 4],
    [tom, 6],
  ]);
  expect((await readHistory(folder)).edits.at(-1).time).toBe(Date.parse(day(1)));
  expect(await credits(folder, ['*.bib'])).toEqual([[ada, 6]]);
});

test('a merge earns nothing, co-authors share, and a mailmap is followed', async () => {
  const { folder, git, commit } = createRepository();
  commit(ada, day(1), { 'a.md': 'one\n', '.mailmap': 'Tom <tom@home.example> <ghost@laptop>\n' });
  git('checkout', '-b', 'side');
  commit('ghost <ghost@laptop>', day(2), { 'b.md': 'two three\n' });
  git('checkout', 'main');
  commit(ada, day(3), { 'c.md': 'four five six\n' }, `Write\n\nCo-authored-by: ${tom}`);
  git('merge', 'side', '--no-edit');
  expect(await credits(folder)).toEqual([
    [ada, 1],
    [tom, 2],
    [ada, 1.5],
    [tom, 1.5],
  ]);
});

test("the repository's own diff settings change nothing", async () => {
  const { folder, git, commit } = createRepository();
  commit(ada, day(1), { 'a.md': 'one two three\n', '.gitattributes': '*.md diff=short\n' });
  git('config', 'diff.short.textconv', 'wc -l');
  git('config', 'color.ui', 'always');
  git('config', 'log.showRoot', 'false');
  expect(await credits(folder)).toEqual([[ada, 3]]);
});

test('a plain folder and a shallow clone are refused', async () => {
  await expect(readHistory(scratchFolder())).rejects.toThrow('no git history');
  const { folder, git, commit } = createRepository();
  commit(ada, day(1), { 'a.md': 'one\n' });
  commit(tom, day(2), { 'a.md': 'one two\n' });
  const clone = scratchFolder();
  git('clone', '--depth=1', pathToFileURL(folder).href, clone);
  await expect(readHistory(clone)).rejects.toThrow('shallow clone');
});
