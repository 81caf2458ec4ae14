import { type ReactNode, useEffect } from 'react';
import { scopesOf } from '../contract/roles.ts';
import { useAuth } from './provider.tsx';

export interface RequireAuthProps {
  role?: string;
  /** One scope, or several separated by spaces, all of which are needed. */
  scope?: string;
  /** Shown until it is known who is signed in. */
  loading?: ReactNode;
  /** Shown to a visitor. By default they go to `/login`, and come back afterwards. */
  signedOut?: ReactNode;
  /** Shown to a user without the role or scope. */
  forbidden?: ReactNode;
  children: ReactNode;
}

function GoToLogin(): null {
  useEffect(() => {
    const { pathname, search, hash } = location;
    location.replace(`/login?next=${encodeURIComponent(pathname + search + hash)}`);
  }, []);
  return null;
}

/** Shows its children to a signed-in user. It only hides: guard the data with `requireUser`. */
export function RequireAuth({
  role,
  scope,
  loading = null,
  signedOut = <GoToLogin />,
  forbidden = <p role="alert">You do not have access to this page.</p>,
  children,
}: RequireAuthProps): ReactNode {
  const { status, user } = useAuth();
  if (status === 'loading') return loading;
  if (!user) return signedOut;
  const hasRole = role === undefined || user.roles.includes(role);
  const hasScopes = scope?.split(' ').every((one) => scopesOf(user.roles).includes(one)) ?? true;
  return hasRole && hasScopes ? children : forbidden;
}
