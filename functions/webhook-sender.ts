import type { App } from '../shared/platform/app.ts';
import { type QueueHandler, queueHandler } from '../shared/platform/queue.ts';
import type { DeliveryTicket } from '../shared/webhooks/publish.ts';
import { deliverWebhook } from '../shared/webhooks/sender.ts';

export const create = (app: App): QueueHandler => queueHandler<DeliveryTicket>(app, (ticket) => deliverWebhook(app, ticket));
