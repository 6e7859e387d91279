import { grant } from './types/grant.ts';
import { limitReached } from './types/limit-reached.ts';
import { receipt } from './types/receipt.ts';
import { refund } from './types/refund.ts';
import { runningLow } from './types/running-low.ts';
import type { EmailType } from './types/type.ts';
import { viewsAdded } from './types/views-added.ts';
import { welcome } from './types/welcome.ts';

export const BUILT_IN_TYPES: readonly EmailType[] = [welcome, runningLow, limitReached, viewsAdded, grant, receipt, refund];

export const builtInType = (name: string): EmailType | undefined => BUILT_IN_TYPES.find((type) => type.name === name);

/** The type that the log gives a broadcast's emails. It has no stored template. */
export const BROADCAST = 'broadcast';
