import { apiKeyRoutes } from '../api-keys/routes.ts';
import { passkeyManageRoutes } from '../passkeys/manage-routes.ts';
import { passkeyRegisterRoutes } from '../passkeys/register-routes.ts';
import { changePasswordRoute } from '../passwords/change.ts';
import { deviceRoutes } from '../sessions/device-routes.ts';
import { contactRoutes } from '../users/contact-routes.ts';
import { dataRoutes } from '../users/data-routes.ts';

export const accountRoutes = [
  changePasswordRoute,
  ...contactRoutes,
  ...dataRoutes,
  ...apiKeyRoutes,
  ...deviceRoutes,
  ...passkeyRegisterRoutes,
  ...passkeyManageRoutes,
];
