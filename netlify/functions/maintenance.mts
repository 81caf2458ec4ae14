import type { Config } from '@netlify/functions';
import { netlifyJob } from '../../src/server/hosts/netlify.ts';
import { runMaintenance } from '../../src/server/maintenance.ts';

export default netlifyJob(runMaintenance);

export const config: Config = { schedule: '@daily' };
