/** Where the user was going. It rides along in `?next=`. */
import { useSearchParams } from 'react-router';
import { getSafeRedirect } from '../../contract/redirect.ts';

/** A path on this origin. Anything else becomes the home page. */
export function useNext(): string {
  const [query] = useSearchParams();
  return getSafeRedirect(query.get('next') ?? '/', location.origin) ?? '/';
}

export function withNext(path: string, next: string): string {
  return next === '/' ? path : `${path}?next=${encodeURIComponent(next)}`;
}
