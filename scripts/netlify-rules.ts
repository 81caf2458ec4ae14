import type { Plugin } from 'vite';
import { pageHeaders } from '../src/server/http/headers.ts';

/** Writes Netlify's `_headers` and `_redirects` beside the built pages. */
export function netlifyRules(): Plugin {
  const headers = [
    '/*',
    ...Object.entries(pageHeaders(process.env.CAPTCHA_PROVIDER)).map(
      ([name, value]) => `  ${name}: ${value}`,
    ),
    '/assets/*',
    '  Cache-Control: public, max-age=31536000, immutable',
  ];
  // Functions and real files win over these.
  const redirects = ['/api/* /api-not-found.json 404', '/* /index.html 200'];
  return {
    name: 'netlify-rules',
    generateBundle() {
      this.emitFile({ type: 'asset', fileName: '_headers', source: `${headers.join('\n')}\n` });
      this.emitFile({ type: 'asset', fileName: '_redirects', source: `${redirects.join('\n')}\n` });
    },
  };
}
