import type { Part } from './types.ts';

export const sealing = { functions: {} } satisfies Part;
