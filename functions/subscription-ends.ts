import middy from '@middy/core';
import { endSubscriptions } from '../shared/payments/subscriptions/store.ts';
import type { App } from '../shared/platform/app.ts';

export const create = (app: App): ((event: unknown, context: never) => Promise<unknown>) => middy(() => endSubscriptions(app));
