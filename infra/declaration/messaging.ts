import type { Part } from './types.ts';

export const messaging = { functions: {} } satisfies Part;
