import * as sealingFunction from '../../functions/sealing.ts';
import type { Part } from './types.ts';

export const sealing = {
  functions: {
    sealing: { module: sealingFunction, timeoutSeconds: 10, table: ['GetItem', 'BatchGetItem'], secrets: ['jwt', 'seal'] },
  },
} satisfies Part;
