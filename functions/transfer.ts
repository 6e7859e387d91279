import { auditedHandler } from '../shared/audit/trail.ts';
import type { App } from '../shared/platform/app.ts';
import type { HttpHandler } from '../shared/platform/http.ts';
import { exportRoutes } from '../shared/transfer/export-routes.ts';
import { importRoutes } from '../shared/transfer/import-routes.ts';

export const routes = [...importRoutes, ...exportRoutes];

export const create = (app: App): HttpHandler => auditedHandler(app, routes);
