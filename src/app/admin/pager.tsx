import type { ReactNode } from 'react';
import { Button } from '../components/button.tsx';
import type { Paging } from './use-admin.ts';

export function Pager({ previous, next }: Paging): ReactNode {
  if (!previous && !next) return null;
  return (
    <div className="actions">
      {previous && <Button onClick={previous}>Previous page</Button>}
      {next && <Button onClick={next}>Next page</Button>}
    </div>
  );
}
