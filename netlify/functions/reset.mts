import type { Config } from '@netlify/functions';
import { netlify } from '../../src/server/hosts/netlify.ts';
import { resetRoutes } from '../../src/server/passwords/reset.ts';

export default netlify(resetRoutes);

export const config: Config = { path: ['/api/auth/reset', '/api/auth/reset/confirm'] };
