import {
  createContext,
  type ReactNode,
  useContext,
  useEffect,
  useMemo,
  useSyncExternalStore,
} from 'react';
import { type AuthState, type Client, createClient } from './client.ts';
import { type CoreActions, createCoreActions } from './core-actions.ts';

type Actions = CoreActions & Pick<Client, 'baseUrl' | 'fetch' | 'request' | 'reload'>;
export type Auth = AuthState & Actions;

export interface AuthProviderProps {
  /** Where the auth routes are. `/api/auth` by default. */
  baseUrl?: string;
  children: ReactNode;
}

const AuthContext = createContext<Auth | undefined>(undefined);

function createActions(client: Client): Actions {
  const { baseUrl, fetch, request, reload } = client;
  return { baseUrl, fetch, request, reload, ...createCoreActions(client) };
}

/** Finds out who is signed in, and makes `useAuth` work below it. */
export function AuthProvider({ baseUrl = '/api/auth', children }: AuthProviderProps): ReactNode {
  const client = useMemo(() => createClient(baseUrl), [baseUrl]);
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
