/** Serves the built SPA. */
import type { RequestListener } from 'node:http';
import { getRequestListener } from '@hono/node-server';
import { serveStatic } from '@hono/node-server/serve-static';
import { compress } from 'hono/compress';
import { Hono } from 'hono/tiny';

export function createPageListener(root: string, headers: Record<string, string>): RequestListener {
  const app = new Hono();
  app.use(compress(), async (c, next) => {
    await next();
    const lasting = c.res.ok && c.req.path.startsWith('/assets/');
    c.header('Cache-Control', lasting ? 'public, max-age=31536000, immutable' : 'no-cache');
    for (const [name, value] of Object.entries(headers)) c.header(name, value);
  });
  app.get('*', serveStatic({ root }));
  app.get('/assets/*', (c) => c.notFound());
  app.get('*', serveStatic({ root, path: 'index.html' }));
  return getRequestListener(app.fetch, { overrideGlobalObjects: false });
}
