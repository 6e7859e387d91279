import { STATUS_CODES } from 'node:http';
import * as z from 'zod/mini';
import { Refusal, type RefusalKind, unavailable } from './errors.ts';
import { Reply } from './route.ts';

/** An RFC 9457 problem document. */
export const Problem = z.object({ type: z.string(), title: z.string(), status: z.int(), code: z.string(), detail: z.string() });

const STATUSES: Record<RefusalKind, number> = {
  invalid: 400,
  unauthenticated: 401,
  forbidden: 403,
  missing: 404,
  conflict: 409,
  'too-large': 413,
  unavailable: 503,
};

const HEADERS: Record<number, Record<string, string>> = { 401: { 'www-authenticate': 'Bearer' }, 503: { 'retry-after': '1' } };

/** Whatever is not a refusal is the service's own failure, and its message stays in the log. */
export function problemReply(error: unknown): Reply<string> {
  const { kind, code, message } =
    error instanceof Refusal ? error : unavailable('The service could not answer. Try again in a moment.');
  const status = STATUSES[kind];
  const problem: z.output<typeof Problem> = {
    type: 'about:blank',
    title: STATUS_CODES[status] ?? '',
    status,
    code,
    detail: message,
  };
  return new Reply(status, JSON.stringify(problem), { 'content-type': 'application/problem+json', ...HEADERS[status] });
}
