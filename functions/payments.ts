import { auditedHandler } from '../shared/audit/trail.ts';
import { checkoutRoutes } from '../shared/payments/checkout-routes.ts';
import { listRoutes } from '../shared/payments/list.ts';
import { packRoutes } from '../shared/payments/pack-routes.ts';
import { revenue } from '../shared/payments/revenue.ts';
import { staffRoutes } from '../shared/payments/staff-routes.ts';
import { subscriptionRoutes } from '../shared/payments/subscriptions/routes.ts';
import type { App } from '../shared/platform/app.ts';
import type { HttpHandler } from '../shared/platform/http.ts';

export const routes = [...packRoutes, ...checkoutRoutes, ...listRoutes, ...staffRoutes, ...subscriptionRoutes, revenue];

export const create = (app: App): HttpHandler => auditedHandler(app, routes);
