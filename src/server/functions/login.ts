import { inboxRoute } from '../messages/inbox-route.ts';
import { passkeyLoginRoutes } from '../passkeys/login-routes.ts';
import { loginRoute } from '../passwords/login.ts';
import { reauthenticateRoute } from '../sessions/reauthenticate-route.ts';
import { refreshRoute } from '../sessions/refresh-route.ts';
import { tokenRoute } from '../sessions/token-route.ts';
import { statusRoutes } from '../status-routes.ts';
import { meRoutes } from '../users/me-routes.ts';

/** With everything that the sign-in page calls on loading, so that it wakes one function. */
export const loginRoutes = [
  loginRoute,
  refreshRoute,
  tokenRoute,
  reauthenticateRoute,
  inboxRoute,
  ...meRoutes,
  ...passkeyLoginRoutes,
  ...statusRoutes,
];
