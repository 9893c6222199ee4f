import { existsSync } from 'node:fs';

/** This module runs from dist/ when built, and from one folder higher as source. */
export function packageFile(path: string): URL {
  const fromSource = new URL('../../', import.meta.url);
  const root = existsSync(new URL('package.json', fromSource)) ? fromSource : new URL('../', fromSource);
  return new URL(path, root);
}
