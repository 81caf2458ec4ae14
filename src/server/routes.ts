import { accountRoutes } from './functions/account.ts';
import { adminRoutes } from './functions/admin.ts';
import { loginRoutes } from './functions/login.ts';
import { mfaRoutes } from './functions/mfa.ts';
import { signupRoutes } from './functions/signup.ts';
import { helloRoutes } from './hello.ts';
import type { Route } from './http/route.ts';
import { keyRoutes } from './keys/routes.ts';
import { openApiRoute } from './openapi.ts';
import { resetRoutes } from './passwords/reset.ts';
import { logoutRoutes } from './sessions/logout-route.ts';
import { verifyRoutes } from './sessions/verify-routes.ts';

/** Every route, for the hosts that serve them all from one place. */
export const allRoutes: Route[] = [
  ...signupRoutes,
  ...loginRoutes,
  ...logoutRoutes,
  ...verifyRoutes,
  ...resetRoutes,
  ...mfaRoutes,
  ...accountRoutes,
  ...adminRoutes,
  ...keyRoutes,
  ...helloRoutes,
  openApiRoute(() => allRoutes),
];
