import type { Config } from '@netlify/functions';
import { netlify } from '../../src/server/hosts/netlify.ts';
import { logoutRoutes } from '../../src/server/sessions/logout-route.ts';

export default netlify(logoutRoutes);

export const config: Config = { path: ['/api/auth/logout'] };
