import * as z from 'zod/mini';
import { nominalIncrement, planOf } from '../plans/plan.ts';
import { BoundedMap } from '../platform/collections.ts';
import { isoTime, Time } from '../platform/schema.ts';
import { type Account, balanceOf, type Moment, remainingOf } from './account.ts';
import { incrementSize, nextDueAt } from './increments.ts';

export const Allowance = z.object({
  used: z.int(),
  limit: z.int(),
  remaining: z.int(),
  owed: z.int(),
  nextIncrementAt: z.nullable(Time),
  nextIncrement: z.nullable(z.int()),
  unlimited: z.boolean(),
});
export type Allowance = z.output<typeof Allowance>;

/** Most students share their next date. */
const dates = new BoundedMap<number, string>(100);

/** A settled account's allowance. `nextIncrement` is what will arrive if no more is spent, which a cap can trim to 0. */
export function allowanceOf(account: Account, moment: Moment): Allowance {
  const plan = planOf(account, moment.book);
  const coming = account.status === 'active' && nominalIncrement(plan, account.earned + 1) > 0;
  const dueAt = nextDueAt(account, moment);
  const used = account.opened.size;
  const remaining = remainingOf(account);
  return {
    used,
    limit: used + remaining,
    remaining,
    owed: Math.max(0, -balanceOf(account)),
    nextIncrementAt: coming ? dates.remember(dueAt, () => isoTime(dueAt)) : null,
    nextIncrement: coming ? incrementSize(account, plan) : null,
    unlimited: plan.unlimited,
  };
}
