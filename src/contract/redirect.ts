/**
 * Where a user may be sent after signing in: a path on `origin`, or a full URL on one of
 * `allowedOrigins`. Anything else gives `undefined`.
 */
export function getSafeRedirect(
  target: string,
  origin: string,
  allowedOrigins: readonly string[] = [],
): string | undefined {
  let url: URL;
  try {
    url = new URL(target, origin);
  } catch {
    return undefined;
  }
  // A blob: URL reports the origin that it wraps.
  if (!/^https?:$/.test(url.protocol)) return undefined;
  if (url.origin !== origin) return allowedOrigins.includes(url.origin) ? url.href : undefined;
  // "/.//host" stays on this origin here, but its path alone would name another.
  return url.pathname.startsWith('//') ? undefined : url.pathname + url.search + url.hash;
}
