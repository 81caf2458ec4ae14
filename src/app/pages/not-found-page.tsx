import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { Card } from '../layout/card.tsx';

export function NotFoundPage(): ReactNode {
  return (
    <Card
      icon="alert"
      title="Page not found"
      lead="The address may be mistyped, or the page may have moved."
    >
      <Link className="button primary" to="/">
        Go to the home page
      </Link>
    </Card>
  );
}
