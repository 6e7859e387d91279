import { hookRoutes } from '../shared/payments/hook-routes.ts';
import type { App } from '../shared/platform/app.ts';
import { forbidden } from '../shared/platform/errors.ts';
import { type HttpHandler, httpHandler } from '../shared/platform/http.ts';

export const routes = hookRoutes;

export const create = (app: App): HttpHandler =>
  httpHandler(app, routes, { authenticate: () => Promise.reject(forbidden('This function serves only public routes.')) });
