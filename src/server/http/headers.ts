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

const CAPTCHA_SOURCES: Record<string, string> = {
  hcaptcha: ' https://hcaptcha.com https://*.hcaptcha.com',
  turnstile: ' https://challenges.cloudflare.com',
};

/** For the SPA: nothing inline, and nothing from another origin but the chosen captcha's. */
export function pageHeaders(captchaProvider = ''): Record<string, string> {
  const captcha = CAPTCHA_SOURCES[captchaProvider.toLowerCase().replace(/\W/g, '')] ?? '';
  return {
    ...COMMON_HEADERS,
    'Content-Security-Policy': [
      "default-src 'none'",
      `script-src 'self'${captcha}`,
      `style-src 'self'${captcha}`,
      `connect-src 'self'${captcha}`,
      `frame-src${captcha || " 'none'"}`,
      "img-src 'self'",
      "font-src 'self'",
      "base-uri 'none'",
      "form-action 'self'",
      "frame-ancestors 'none'",
    ].join('; '),
    'Cross-Origin-Opener-Policy': 'same-origin',
    'Permissions-Policy': 'camera=(), microphone=(), geolocation=()',
  };
}

/** For a document that anyone may read, and that one cache on the way may keep for a while. */
export function publicHeaders(lifeMs: number): Record<string, string> {
  const seconds = lifeMs / 1000;
  return {
    'Access-Control-Allow-Origin': '*',
    'Cache-Control': `public, max-age=${seconds}`,
    'CDN-Cache-Control': `public, max-age=${seconds}`,
  };
}
