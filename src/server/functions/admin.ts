import { appRoutes } from '../admin/app-routes.ts';
import { adminEventRoutes } from '../admin/event-routes.ts';
import { invitationRoutes } from '../admin/invitation-routes.ts';
import { poolRoutes } from '../admin/pool-routes.ts';
import { adminUserRoutes } from '../admin/user-routes.ts';
import { webhookRoutes } from '../admin/webhook-routes.ts';
import { otpRoutes } from '../otp/routes.ts';

export const adminRoutes = [
  ...adminUserRoutes,
  ...invitationRoutes,
  ...adminEventRoutes,
  ...poolRoutes,
  ...webhookRoutes,
  ...appRoutes,
  ...otpRoutes,
];
