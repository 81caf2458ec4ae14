import type { Config } from '@netlify/functions';
import { netlify } from '../../src/server/hosts/netlify.ts';
import { verifyRoutes } from '../../src/server/sessions/verify-routes.ts';

export default netlify(verifyRoutes);

export const config: Config = { path: ['/api/auth/verify'] };
