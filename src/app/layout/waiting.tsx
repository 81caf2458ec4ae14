import type { ReactNode } from 'react';

/** A spinner that appears only if the wait is long enough to notice. */
export function Waiting(): ReactNode {
  return (
    <div className="waiting" role="status">
      <span className="visually-hidden">Loading</span>
    </div>
  );
}
