import type { z } from 'zod';
import {
  type AnyStaff,
  type Enrolled,
  type Principal,
  requireAnyStaff,
  requireOwner,
  requireStudent,
  requireWriter,
  type Staff,
  unlimited,
} from '../../src/course/access/authority.js';
import { setsSeenBy } from '../../src/course/access/seen.js';
import type { Context } from '../../src/course/context.js';
import {
  type AnySetStaff,
  onAnySet,
  requireAnySet,
  requireSet,
  type SetStaff,
} from '../../src/course/team-sets/set-staff.js';
import { isLive } from '../../src/course/team-sets/team-set.js';
import { FormteamsError, hasCode } from '../../src/errors.js';
import type { WebServices } from './services.js';
import { principalOf } from './sessions.js';

/** One request, before anyone has been let in. */
export interface Call {
  context: Context;
  services: WebServices;
  /** From the Authorization header. There is no cookie, so a request from another site carries no authority. */
  token: string | null;
  /** Its network address. */
  caller: string;
  /** Counts the request against this person's rate, and may wait or throw. Missing for a step within a request. */
  limit?(principal: Principal): Promise<void>;
  /** A part of the path, or else of the query. Empty when it is missing. */
  param(name: string): string;
  /** Read only when asked for, which is after the caller has been let in. */
  body<T>(schema: z.ZodType<T>, maxBytes?: number): Promise<T>;
}

export function parsedBody<T>(schema: z.ZodType<T>, body: unknown): T {
  const parsed = schema.safeParse(body ?? {});
  if (parsed.success) return parsed.data;
  const faults = parsed.error.issues.slice(0, 5).map(({ path, message }) => `${path.join('.') || 'body'}: ${message}`);
  throw new FormteamsError('bad-input', faults.join('\n'));
}

type Method = 'GET' | 'POST' | 'PATCH' | 'DELETE';
export type Endpoint = `${Method} /${string}`;

export interface Route {
  method: Method;
  /** Under /api. */
  path: string;
  handle(call: Call): Promise<unknown>;
}

/** Makes the routes that only those who pass `admit` can reach. */
function guardedBy<Who>(
  admit: (call: Call) => Promise<Who>,
): (endpoint: Endpoint, handle: (call: Call, who: Who) => Promise<unknown>) => Route {
  return (endpoint, handle) => {
    const [method, path] = endpoint.split(' ') as [Method, string];
    return { method, path, handle: async (call) => handle(call, await admit(call)) };
  };
}

async function signedIn({ context, token, limit }: Call): Promise<Principal> {
  const principal = await principalOf(context, token);
  await limit?.(principal);
  return principal;
}

async function owner(call: Call): Promise<Principal> {
  const principal = await signedIn(call);
  requireOwner(principal);
  return principal;
}

const anyStaff = async (call: Call): Promise<AnyStaff> =>
  requireAnyStaff(call.context, await signedIn(call), call.param('course'));

const staff = async (call: Call): Promise<Staff> => unlimited(await anyStaff(call));

const anySetStaff = async (call: Call): Promise<AnySetStaff> =>
  requireAnySet(call.context, await anyStaff(call), call.param('set'));

const setStaff = async (call: Call): Promise<SetStaff> =>
  requireSet(call.context, await anyStaff(call), call.param('set'));

/** For what is about the course and shows one set beside it: the one in `?set=`, or else the latest if it is live. */
async function staffOnShownSet(call: Call): Promise<AnyStaff | AnySetStaff> {
  if (call.param('set') !== '') return anySetStaff(call);
  const who = await anyStaff(call);
  const set = (await setsSeenBy(call.context, who)).at(-1);
  return set && isLive(set) ? onAnySet(who, set) : who;
}

const student = async (call: Call): Promise<Enrolled> =>
  requireStudent(call.context, await signedIn(call), call.param('course'));

const writer = async (call: Call): Promise<Enrolled> =>
  requireWriter(call.context, await signedIn(call), call.param('course'));

async function staffOr(other: typeof student, call: Call): Promise<AnyStaff | Enrolled> {
  const principal = await signedIn(call);
  return requireAnyStaff(call.context, principal, call.param('course')).catch((error: unknown) => {
    if (!hasCode(error, 'forbidden')) throw error;
    return other(call);
  });
}

export const forAnyone = guardedBy(async () => null);
export const forSignedIn = guardedBy(signedIn);
export const forOwner = guardedBy(owner);
export const forStudent = guardedBy(student);
/** A student, even one who is left out of teams. */
export const forWriter = guardedBy(writer);
export const forStaff = guardedBy(staff);
export const forSet = guardedBy(setStaff);

// These also let in staff with limits, so their handlers give back only what a use case gave them for that proof.
export const forAnyStaff = guardedBy(anyStaff);
export const forAnySet = guardedBy(anySetStaff);
export const forShownSet = guardedBy(staffOnShownSet);
export const forStaffOrStudent = guardedBy((call) => staffOr(student, call));
export const forStaffOrWriter = guardedBy((call) => staffOr(writer, call));
