import { groupsLedBy } from '../plans/groups.ts';
import type { App } from '../platform/app.ts';
import { forbidden, invalid } from '../platform/errors.ts';
import type { Caller } from '../platform/route.ts';

export const isSelf = (caller: Caller, studentId: string): boolean => caller.via === 'token' && caller.id === studentId;
export const reachesEveryone = ({ roles }: Caller): boolean => roles.includes('admin') || roles.includes('site');

/** The student whom a request means. `me`, or no id at all, is the token's own. */
export function namedStudent(caller: Caller, id: string | undefined): string {
  if (id !== undefined && id !== 'me') return id;
  if (caller.via === 'token') return caller.id;
  throw invalid('studentId: is required with an API key, and cannot be "me"');
}

/** The student on whose behalf the caller acts. Group leaders only read, so they act for themselves alone. */
export function actingFor(caller: Caller, id: string | undefined): string {
  const studentId = namedStudent(caller, id);
  if (!reachesEveryone(caller) && !isSelf(caller, studentId)) throw forbidden('This token reaches only its own student.');
  return studentId;
}

/** The groups whose students a caller may read, or undefined for one who may read everybody. */
export async function readableGroups(app: App, caller: Caller): Promise<string[] | undefined> {
  if (reachesEveryone(caller)) return undefined;
  return caller.roles.includes('group-leader') ? groupsLedBy(app, caller.id) : [];
}

/** The groups that a list is limited to: the one asked for, else all that the caller may read. Undefined is no limit. */
export async function groupsInReach(app: App, caller: Caller, groupId: string | undefined): Promise<string[] | undefined> {
  const readable = await readableGroups(app, caller);
  if (groupId === undefined) return readable;
  if (readable && !readable.includes(groupId)) throw forbidden('This token does not lead that group.');
  return [groupId];
}
