import { FormteamsError } from '../../src/errors.js';
import type { Call } from './route.js';

export interface Paging {
  /** From 1. */
  page: number;
  pages: number;
  /** Over all the pages. */
  total: number;
}

const pageSize = 24;

/** The page that `?page=` names. One past the end gives the last, since a list can shrink while it is read. */
export function pageOf<T>(items: readonly T[], { param }: Pick<Call, 'param'>): Paging & { items: T[] } {
  const asked = param('page') || '1';
  if (!/^[1-9]\d*$/.test(asked)) throw new FormteamsError('bad-input', 'The page must be a whole number from 1.');
  const pages = Math.max(1, Math.ceil(items.length / pageSize));
  const page = Math.min(Number(asked), pages);
  return { page, pages, total: items.length, items: items.slice((page - 1) * pageSize, page * pageSize) };
}
