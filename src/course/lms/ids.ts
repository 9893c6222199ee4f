import { createHash } from 'node:crypto';
import type { LmsLink } from '../../ports/lms.js';

// JSON keeps the parts apart, so no two different lists give the same text.
const digest = (...parts: string[]): string =>
  createHash('sha256').update(JSON.stringify(parts)).digest('hex').slice(0, 32);

export const registrationIdOf = ({ issuer, clientId }: Pick<LmsLink, 'issuer' | 'clientId'>): string =>
  digest(issuer, clientId);

export const tenantOf = (link: LmsLink): string => `lms:${digest(link.issuer, link.clientId, link.deploymentId)}`;

export const courseIdOf = (link: LmsLink): string =>
  digest(link.issuer, link.clientId, link.deploymentId, link.contextId);

/** Member ids reach logs, and some platforms use an email address as the LTI user id. */
export const memberIdOf = (subject: string): string => (/^[\w-]{1,64}$/.test(subject) ? subject : digest(subject));

export const groupTagOf = (roundId: string): string => digest(roundId).slice(0, 10);
