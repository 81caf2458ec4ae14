import type { ReactNode } from 'react';

/** A moment, in the reader's own language and time zone. */
export function Time({ at, dateOnly }: { at: string; dateOnly?: boolean }): ReactNode {
  const style = { dateStyle: 'medium', timeStyle: dateOnly ? undefined : 'short' } as const;
  return <time dateTime={at}>{new Date(at).toLocaleString(undefined, style)}</time>;
}
