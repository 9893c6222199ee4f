import { z } from 'zod';
import { FormteamsError } from '../errors.js';
import type { MarkedTeam } from './types.js';

const member = z.object({ id: z.string(), name: z.string(), email: z.string().nullish() });
const formed = z.object({ teams: z.array(z.object({ name: z.string(), members: z.array(member) })) });

/** The teams in what `formteams form --json` printed. */
export function parseTeamsJson(source: string, text: string): MarkedTeam[] {
  try {
    return formed.parse(JSON.parse(text)).teams;
  } catch (cause) {
    const message = `${source} is not the output of "formteams form --json". Give that, or a table with a team column.`;
    throw new FormteamsError('bad-input', message, { cause });
  }
}
