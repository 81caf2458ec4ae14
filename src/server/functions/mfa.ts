import { factorRoutes } from '../mfa/factor-routes.ts';
import { secondStepRoutes } from '../mfa/second-step-routes.ts';
import { totpRoutes } from '../mfa/totp-routes.ts';

export const mfaRoutes = [...secondStepRoutes, ...totpRoutes, ...factorRoutes];
