import type { ReactNode } from 'react';
import { useAuth } from '../../react/index.ts';
import { Button } from '../components/button.tsx';
import { useConfig } from '../state/config.tsx';
import { useNext } from './next.ts';

function ProviderMark({ id }: { id: string }): ReactNode {
  return <span className="provider-mark" style={{ maskImage: `url(/providers/${id}.svg)` }} />;
}

/** A button for each provider that is on. */
export function ProviderButtons(): ReactNode {
  const { loginWithProvider } = useAuth();
  const { providers } = useConfig();
  const next = useNext();
  if (providers.length === 0) return null;
  const many = providers.length > 2;
  return (
    <div className={many ? 'other-ways many' : 'other-ways'}>
      {providers.map(({ id, name }) => (
        <Button
          key={id}
          aria-label={`Continue with ${name}`}
          onClick={() => loginWithProvider(id, next)}
        >
          <ProviderMark id={id} /> {many ? name : `Continue with ${name}`}
        </Button>
      ))}
    </div>
  );
}
