import { inboxRoute } from '../messages/inbox-route.ts';
import { loginRoute } from '../passwords/login.ts';
import { reauthenticateRoute } from '../sessions/reauthenticate-route.ts';
import { refreshRoute } from '../sessions/refresh-route.ts';
import { statusRoutes } from '../status-routes.ts';
import { meRoute } from '../users/me-route.ts';

/** With everything that the sign-in page calls on loading, so that it wakes one function. */
export const loginRoutes = [
  loginRoute,
  refreshRoute,
  reauthenticateRoute,
  meRoute,
  inboxRoute,
  ...statusRoutes,
];
