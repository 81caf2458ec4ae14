import type { Config } from '@netlify/functions';
import { netlify } from '../../src/server/hosts/netlify.ts';
import { keyRoutes } from '../../src/server/keys/routes.ts';

export default netlify(keyRoutes);

export const config: Config = {
  path: [
    '/api/auth/public-key',
    '/api/auth/revocations',

    '/.well-known/jwks.json',
  ],
};
