import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { devNull } from 'node:os';
import { join } from 'node:path';
import { scratchFolder } from '../support/cli.js';

export function createRepository() {
  const folder = scratchFolder();
  const env = { PATH: process.env.PATH, GIT_CONFIG_GLOBAL: devNull, GIT_CONFIG_NOSYSTEM: '1' };
  const committer = ['-c', 'user.name=Committer', '-c', 'user.email=committer@uni.example'];
  const git = (...args) => execFileSync('git', [...committer, ...args], { cwd: folder, env, stdio: 'pipe' });
  git('init', '--initial-branch=main');
  const commit = (author, date, files, message = 'Write') => {
    for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
    git('add', '.');
    git('commit', '--author', author, '--date', date, '--message', message);
  };
  return { folder, git, commit };
}
