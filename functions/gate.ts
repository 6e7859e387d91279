import { createAuthenticator } from '../shared/auth/authenticate.ts';
import { gateRoutes } from '../shared/gate/routes.ts';
import type { App } from '../shared/platform/app.ts';
import { type HttpHandler, httpHandler } from '../shared/platform/http.ts';

export const routes = gateRoutes;

// The gate's few calls time out by themselves, well within its own timeout, so it saves itself a timer on each view.
export const create = (app: App): HttpHandler =>
  httpHandler(app, routes, { authenticate: createAuthenticator(app), timeoutEarlyInMillis: 0 });
