/** Who may see a page, and where the others go. */
import { type ReactNode, useEffect, useState } from 'react';
import { Navigate, Outlet, useLocation } from 'react-router';
import { RequireAuth, useAuth } from '../../react/index.ts';
import { ActionButton } from '../components/button.tsx';
import { useNext, withNext } from '../sign-in/next.ts';
import { forgetTab } from '../state/kept.ts';
import { Card } from './card.tsx';
import { Waiting } from './waiting.tsx';

/** Shown until it is known who is signed in, so that nobody sees a flash of the wrong page. */
function Unknown(): ReactNode {
  const { error, reload } = useAuth();
  if (!error) return <Waiting />;
  return (
    <Card icon="alert" title="We cannot connect" lead={error.message}>
      <ActionButton look="primary" action={reload}>
        Try again
      </ActionButton>
    </Card>
  );
}

function ToLogin({ wasSignedIn }: { wasSignedIn: boolean }): ReactNode {
  const { pathname, search, hash } = useLocation();
  useEffect(() => {
    if (wasSignedIn) forgetTab();
  }, [wasSignedIn]);
  return <Navigate replace to={withNext('/login', pathname + search + hash)} />;
}

export function SignedInOnly(): ReactNode {
  const { user } = useAuth();
  const [wasSignedIn, setWasSignedIn] = useState(false);
  if (user && !wasSignedIn) setWasSignedIn(true);
  return (
    <RequireAuth loading={<Unknown />} signedOut={<ToLogin wasSignedIn={wasSignedIn} />}>
      {/* Another tab may sign in as someone else. Nothing of the last user stays on screen. */}
      <Outlet key={user?.id} />
    </RequireAuth>
  );
}

export function VisitorsOnly(): ReactNode {
  const { status } = useAuth();
  const next = useNext();
  if (status === 'loading') return <Unknown />;
  return status === 'signed_in' ? <Navigate replace to={next} /> : <Outlet />;
}
