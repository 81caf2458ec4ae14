import { useCallback, useState } from 'react';
import { useAuth } from '../../react/index.ts';
import { useSensitive } from '../account/reauthentication.tsx';
import { type Loaded, useLoaded } from '../state/use-loaded.ts';

export interface Admin<T> extends Loaded<T> {
  /** Makes a change under `/admin`, asking for a recent sign-in if needed, and then reads again. */
  change<R = void>(method: string, path: string, body?: object): Promise<R>;
}

/** Reads a path under `/admin`. */
export function useAdmin<T>(path: string): Admin<T> {
  const { request } = useAuth();
  const sensitive = useSensitive();
  const loaded = useLoaded(useCallback(() => request<T>('GET', `/admin${path}`), [request, path]));
  return {
    ...loaded,
    async change<R>(method: string, target: string, body?: object) {
      const result = await sensitive(() => request<R>(method, `/admin${target}`, body));
      await loaded.reload();
      return result;
    },
  };
}

export interface Paging {
  previous?(): void;
  next?(): void;
}

/** Reads a list a page at a time. A change of filter starts again at the first page. */
export function useAdminPages<T>(
  path: string,
  filter: Record<string, string>,
): Admin<T> & { paging: Paging } {
  const query = new URLSearchParams(Object.entries(filter).filter(([, value]) => value));
  const [trail, setTrail] = useState({ filter: '', cursors: [] as string[] });
  const cursors = trail.filter === String(query) ? trail.cursors : [];
  const go = (to: string[]) => () => setTrail({ filter: String(query), cursors: to });

  const cursor = cursors.at(-1);
  const admin = useAdmin<T & { nextCursor: string | null }>(
    `${path}?${query}${cursor ? `&cursor=${encodeURIComponent(cursor)}` : ''}`,
  );
  const nextCursor = admin.data?.nextCursor;
  const next = nextCursor && nextCursor !== cursor ? go([...cursors, nextCursor]) : undefined;
  return { ...admin, paging: { previous: cursor ? go(cursors.slice(0, -1)) : undefined, next } };
}

/** The items of a list that was typed with commas or spaces between them. */
export function splitList(typed: string): string[] {
  return typed.split(/[\s,]+/).filter(Boolean);
}
