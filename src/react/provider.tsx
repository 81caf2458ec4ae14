import {
  createContext,
  type ReactNode,
  useContext,
  useEffect,
  useMemo,
  useRef,
  useSyncExternalStore,
} from 'react';
import { AuthError } from '../contract/errors.ts';
import { type AccountActions, createAccountActions } from './account-actions.ts';
import { type AuthState, type Client, createClient } from './client.ts';
import { type CoreActions, createCoreActions } from './core-actions.ts';
import { createPasskeyActions, type PasskeyActions } from './passkey-actions.ts';
import { createServiceActions, type ServiceActions } from './service-actions.ts';
import { createSocialActions, type SocialActions } from './social-actions.ts';

type Actions = CoreActions &
  AccountActions &
  PasskeyActions &
  SocialActions &
  ServiceActions &
  Pick<Client, 'baseUrl' | 'fetch' | 'request' | 'reload'>;
export type Auth = AuthState & Actions;

export interface AuthProviderProps {
  /** Where the auth routes are. `/api/auth` by default. */
  baseUrl?: string;
  /** Called when the server wants a captcha. Show the widget, and resolve with its token. */
  getCaptcha?(): Promise<string>;
  children: ReactNode;
}

const AuthContext = createContext<Auth | undefined>(undefined);

function createActions(client: Client): Actions {
  const { baseUrl, fetch, request, reload } = client;
  return {
    baseUrl,
    fetch,
    request,
    reload,
    ...createCoreActions(client),
    ...createAccountActions(client),
    ...createPasskeyActions(client),
    ...createSocialActions(client),
    ...createServiceActions(client),
  };
}

/** Finds out who is signed in, and makes `useAuth` work below it. */
export function AuthProvider({
  baseUrl = '/api/auth',
  getCaptcha,
  children,
}: AuthProviderProps): ReactNode {
  // Read through a ref, so that an inline function does not make a new client on every render.
  const captcha = useRef(getCaptcha);
  captcha.current = getCaptcha;
  const client = useMemo(
    () =>
      createClient(
        baseUrl,
        () => captcha.current?.() ?? Promise.reject(new AuthError('captcha_required')),
      ),
    [baseUrl],
  );
  const actions = useMemo(() => createActions(client), [client]);
  const state = useSyncExternalStore(client.subscribe, client.getState, client.getState);
  const auth = useMemo(() => ({ ...state, ...actions }), [state, actions]);
  useEffect(() => client.start(), [client]);
  return <AuthContext value={auth}>{children}</AuthContext>;
}

/**
 * The user, and everything they can do. The functions keep their identity between renders.
 *
 * @example
 * const { user, status, login, logout, fetch } = useAuth();
 */
export function useAuth(): Auth {
  const auth = useContext(AuthContext);
  if (!auth) throw new Error('useAuth needs an <AuthProvider> above it');
  return auth;
}
