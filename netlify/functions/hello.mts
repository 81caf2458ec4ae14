import type { Config } from '@netlify/functions';
import { helloRoutes } from '../../src/server/hello.ts';
import { netlify } from '../../src/server/hosts/netlify.ts';

export default netlify(helloRoutes);

export const config: Config = { path: ['/api/hello'] };
