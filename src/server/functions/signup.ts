import { resendRoute } from '../challenges/resend.ts';
import { passwordlessRoutes } from '../passwordless/routes.ts';
import { invitationRoute, signupRoute, signupVerifyRoute } from '../passwords/signup.ts';
import { socialBrowserRoutes } from '../social/browser-routes.ts';
import { socialRoutes } from '../social/routes.ts';

export const signupRoutes = [
  signupRoute,
  signupVerifyRoute,
  invitationRoute,
  resendRoute,
  ...passwordlessRoutes,
  ...socialRoutes,
  ...socialBrowserRoutes,
];
