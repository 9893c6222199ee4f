import { FormteamsError } from '../../errors.js';
import type { Context } from '../context.js';

const yearMs = 366 * 24 * 3_600_000;

export function checkedDeadline(context: Context, deadline: number): number {
  if (deadline > context.now() && deadline < context.now() + yearMs) return deadline;
  throw new FormteamsError('bad-input', 'The deadline must be in the future, and within a year.');
}
