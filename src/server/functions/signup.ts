import { resendRoute } from '../challenges/resend.ts';
import { passwordlessRoutes } from '../passwordless/routes.ts';
import { signupRoute, signupVerifyRoute } from '../passwords/signup.ts';

export const signupRoutes = [signupRoute, signupVerifyRoute, resendRoute, ...passwordlessRoutes];
