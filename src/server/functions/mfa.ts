import { factorRoutes } from '../mfa/factor-routes.ts';
import { mfaVerifyRoute } from '../mfa/verify-route.ts';

export const mfaRoutes = [mfaVerifyRoute, ...factorRoutes];
