import { createHash } from 'node:crypto';

/** JSON keeps a list's parts apart, so no two different lists give the same text. Stored ids depend on the result. */
export const digest = (value: unknown): string => createHash('sha256').update(JSON.stringify(value)).digest('hex');
