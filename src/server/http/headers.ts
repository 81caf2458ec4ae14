/** Response headers. The build writes the page headers out for the host to serve. */

const COMMON_HEADERS = {
  'X-Content-Type-Options': 'nosniff',
  'X-Frame-Options': 'DENY',
  'Referrer-Policy': 'strict-origin',
  'Strict-Transport-Security': 'max-age=63072000',
};

/** For a function's response, unless it sets its own. */
export const API_HEADERS: Record<string, string> = {
  ...COMMON_HEADERS,
  'Cache-Control': 'no-store',
  'Content-Security-Policy': "default-src 'none'; frame-ancestors 'none'",
};

/** For the SPA: nothing inline, and nothing from another origin. */
export const PAGE_HEADERS: Record<string, string> = {
  ...COMMON_HEADERS,
  'Content-Security-Policy': [
    "default-src 'none'",
    "script-src 'self'",
    "style-src 'self'",
    "connect-src 'self'",
    "img-src 'self'",
    "font-src 'self'",
    "base-uri 'none'",
    "form-action 'self'",
    "frame-ancestors 'none'",
  ].join('; '),
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Permissions-Policy': 'camera=(), microphone=(), geolocation=()',
};

/** For a document that anyone may read, and that one cache on the way may keep for a while. */
export function publicHeaders(lifeMs: number): Record<string, string> {
  const seconds = lifeMs / 1000;
  return {
    'Access-Control-Allow-Origin': '*',
    'Cache-Control': `public, max-age=${seconds}`,
    'CDN-Cache-Control': `public, max-age=${seconds}`,
  };
}
