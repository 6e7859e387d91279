import { auditedHandler } from '../shared/audit/trail.ts';
import { broadcastRoutes } from '../shared/email/broadcast-routes.ts';
import { logRoutes } from '../shared/email/log-routes.ts';
import { preferenceRoutes } from '../shared/email/preference-routes.ts';
import { previewRoutes } from '../shared/email/preview-routes.ts';
import { emailSettings } from '../shared/email/settings.ts';
import { suppressionRoutes } from '../shared/email/suppression-routes.ts';
import { templateRoutes } from '../shared/email/template-routes.ts';
import { unsubscribeRoutes } from '../shared/email/unsubscribe-routes.ts';
import type { App } from '../shared/platform/app.ts';
import type { HttpHandler } from '../shared/platform/http.ts';
import { sectionRoutes } from '../shared/settings/routes.ts';
import { deliveryRoutes } from '../shared/webhooks/delivery-routes.ts';
import { webhookRoutes } from '../shared/webhooks/routes.ts';

export const routes = [
  ...templateRoutes,
  ...previewRoutes,
  ...sectionRoutes(emailSettings),
  ...logRoutes,
  ...preferenceRoutes,
  ...unsubscribeRoutes,
  ...suppressionRoutes,
  ...broadcastRoutes,
  ...webhookRoutes,
  ...deliveryRoutes,
];

export const create = (app: App): HttpHandler => auditedHandler(app, routes);
