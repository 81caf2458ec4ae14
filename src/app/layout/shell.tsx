import { type ReactNode, Suspense } from 'react';
import { NavLink, Outlet, useNavigate } from 'react-router';
import { useAuth } from '../../react/index.ts';
import { Reauthentication } from '../account/reauthentication.tsx';
import { ActionButton } from '../components/button.tsx';
import { PAGE_BASE } from '../state/base.ts';
import { useConfig } from '../state/config.tsx';
import { Brand } from './brand.tsx';
import { Waiting } from './waiting.tsx';

/** The frame of every signed-in page. */
export function Shell(): ReactNode {
  const { user, logout } = useAuth();
  const { local } = useConfig();
  const navigate = useNavigate();

  async function signOut(): Promise<void> {
    await logout();
    // Whoever signs in next starts at home, not on the page that this user left.
    setTimeout(() => navigate('/login', { replace: true }));
  }

  return (
    <Reauthentication>
      <a className="skip" href="#main">
        Skip to content
      </a>
      <header className="bar">
        <div className="bar-top">
          <Brand />
          <div className="actions">
            {local && (
              <a
                className="button plain"
                href={`${PAGE_BASE}/dev/inbox`}
                target="_blank"
                rel="noopener"
              >
                Inbox
              </a>
            )}
            <ActionButton action={signOut}>Sign out</ActionButton>
          </div>
        </div>
        <nav className="tabs" aria-label="Main">
          <NavLink to="/" end>
            Home
          </NavLink>
          <NavLink to="/account/profile">Profile</NavLink>
          <NavLink to="/account/security">Security</NavLink>
          <NavLink to="/account/devices">Devices</NavLink>
          {user?.roles.includes('admin') && <NavLink to="/admin">Admin</NavLink>}
        </nav>
      </header>
      <main id="main" className="page">
        <Suspense fallback={<Waiting />}>
          <Outlet />
        </Suspense>
      </main>
    </Reauthentication>
  );
}
