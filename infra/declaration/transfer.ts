import * as transferFunction from '../../functions/transfer.ts';
import { type Part, READ } from './types.ts';

export const transfer = {
  functions: {
    transfer: {
      module: transferFunction,
      timeoutSeconds: 29,
      memoryMb: 1024,
      table: [...READ, 'PutItem', 'UpdateItem', 'BatchWriteItem'],
      secrets: ['jwt'],
    },
  },
} satisfies Part;
