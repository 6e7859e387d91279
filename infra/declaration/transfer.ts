import type { Part } from './types.ts';

export const transfer = { functions: {} } satisfies Part;
