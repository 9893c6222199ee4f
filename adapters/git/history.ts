import { spawn } from 'node:child_process';
import { FormteamsError } from '../../src/errors.js';
import { addedWords, wordsInLine } from '../../src/marks/added-words.js';
import type { Edit, EditLog } from '../../src/marks/types.js';

/** Bibliographies, styles and data are left out: they are pasted, not written. */
export const proseFiles = ['tex', 'md', 'markdown', 'txt', 'rst', 'adoc', 'org', 'typ', 'qmd', 'rmd'].map(
  (extension) => `*.${extension}`,
);

// A student's repository comes with its own configuration, which must not run programs or fetch anything.
const GIT_OPTIONS = ['--no-pager', '-c', 'core.fsmonitor=false', '-c', 'protocol.allow=never'];
const LOG_OPTIONS = [
  ...['--no-ext-diff', '--no-textconv', '--no-show-signature', '--no-color', '--no-notes', '--no-follow'],
  ...['--no-merges', '--full-history', '--root', '--find-renames', '--patch', '--unified=0'],
  // No line of a patch starts with a zero byte, so one marks each commit.
  '--format=%x00%at%x00%aN <%aE>%x00%(trailers:key=Co-authored-by,valueonly,unfold,separator=%x00)',
];

async function runGit(folder: string, args: readonly string[], onLine: (line: string) => void): Promise<void> {
  const inherited = Object.entries(process.env).filter(([name]) => !/^GIT_(DIR|WORK_TREE|INDEX_FILE)$/.test(name));
  const git = spawn('git', ['-C', folder, ...GIT_OPTIONS, ...args], {
    env: { ...Object.fromEntries(inherited), GIT_ALLOW_PROTOCOL: '', GIT_NO_LAZY_FETCH: '1' },
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  let complaint = '';
  git.stderr.on('data', (chunk: Buffer) => {
    complaint ||= chunk.toString().split('\n')[0] ?? '';
  });
  // Not readline, which also ends a line at a lone carriage return, so that a file's text could pass for git's own.
  let unfinished = '';
  git.stdout.setEncoding('utf8').on('data', (chunk: string) => {
    const lines = chunk.split('\n');
    lines[0] = unfinished + lines[0];
    unfinished = lines.pop() ?? '';
    for (const line of lines) onLine(line);
  });
  const status = await new Promise<number | null>((resolve, reject) => {
    git.on('close', resolve);
    git.on('error', (cause) => {
      const message = `git could not be started to read ${folder}. Install git, or give a table of edits.`;
      reject(new FormteamsError('bad-input', message, { cause }));
    });
  });
  if (status === 0) return;
  throw new FormteamsError(
    'bad-input',
    `${folder} has no git history that can be read (${complaint}). Give a folder made by "git clone", or a table of edits.`,
  );
}

/** Turns the lines of `git log --patch` into edits. Co-authors share a commit's words equally. */
function createLogReader(): { read(line: string): void; finish(): Edit[] } {
  const edits: Edit[] = [];
  const gains = new Map<string, number>();
  let commit = { time: 0, authors: [] as string[] };
  let file = { isLatex: false, isInHunk: false };

  function closeCommit(): void {
    const words = addedWords(gains) / commit.authors.length;
    if (words > 0) for (const author of commit.authors) edits.push({ author, words, time: commit.time });
    gains.clear();
  }

  return {
    read(line) {
      if (line.startsWith('\0')) {
        closeCommit();
        const [seconds, ...authors] = line.split('\0').filter((field) => field !== '');
        commit = { time: Number(seconds) * 1000, authors: [...new Set(authors)] };
        file.isInHunk = false;
      } else if (line.startsWith('diff --git ')) {
        file = { isLatex: /\.tex"?$/i.test(line), isInHunk: false };
      } else if (line.startsWith('@@')) {
        file.isInHunk = true;
      } else if (file.isInHunk && /^[+-]/.test(line)) {
        const change = line.startsWith('+') ? 1 : -1;
        for (const word of wordsInLine(line.slice(1), file.isLatex)) gains.set(word, (gains.get(word) ?? 0) + change);
      }
    },
    finish() {
      closeCommit();
      return edits;
    },
  };
}

/** The words that each commit of the checked-out branch added to the files that match a pattern. */
export async function readHistory(folder: string, patterns: readonly string[] = proseFiles): Promise<EditLog> {
  let isShallow = false;
  await runGit(folder, ['rev-parse', '--is-shallow-repository'], (line) => {
    isShallow = line === 'true';
  });
  if (isShallow) {
    throw new FormteamsError(
      'bad-input',
      `${folder} is a shallow clone, whose oldest commit would be credited with all earlier work. Run "git fetch --unshallow" in it.`,
    );
  }
  const reader = createLogReader();
  await runGit(folder, ['log', ...LOG_OPTIONS, '--', ...patterns.map((pattern) => `:(icase)${pattern}`)], reader.read);
  return { source: folder, edits: reader.finish() };
}
