/** Where a request carries its access token. */
import { parseCookie } from 'cookie';

/** True for this machine's own names, as `URL.hostname` spells them. */
export function isLoopback(hostname: string): boolean {
  return /^(localhost|\[::1\]|127(\.\d{1,3}){3})$/.test(hostname);
}

/** Cookies are `Secure` and `__Host-` prefixed everywhere but on plain-HTTP loopback. */
export function cookiePrefix(siteUrl: string): '' | '__Host-' {
  const { protocol, hostname } = new URL(siteUrl);
  return protocol === 'http:' && isLoopback(hostname) ? '' : '__Host-';
}

/** The token in the `Authorization` header, if it is a bearer token. */
export function getBearer(headers: Headers): string | undefined {
  return /^Bearer +(\S+)$/i.exec(headers.get('Authorization') ?? '')?.[1];
}

/** One cookie of a request, by its full name. */
export function getCookie(headers: Headers, name: string): string | undefined {
  return parseCookie(headers.get('Cookie') ?? '')[name] || undefined;
}
