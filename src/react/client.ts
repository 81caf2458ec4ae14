/** The session as the browser knows it, and the requests that change it. No React here. */
import type { AuthError } from '../contract/errors.ts';
import { BROWSER_TIMEOUT_MS } from '../contract/limits.ts';
import type { SignedIn, User } from '../contract/replies.ts';
import { getError, readReply, toAuthError } from './reply.ts';
import { createTabs } from './tabs.ts';

export type AuthState =
  /** `error` is set while the server cannot be reached. It is asked again by itself. */
  | { status: 'loading'; user: null; error?: AuthError }
  | { status: 'signed_out'; user: null; error?: undefined }
  | { status: 'signed_in'; user: User; error?: undefined };

export interface Client {
  baseUrl: string;
  getState(): AuthState;
  subscribe(listener: () => void): () => void;
  /** Loads the user and follows the other tabs, until the returned function is called. */
  start(): () => void;
  /** Reads the user again. */
  reload(): Promise<void>;
  /** Records a change that this tab made, and tells the others. */
  setUser(user: User | null): void;
  /** Like the browser's `fetch`, but on a 401 it refreshes the session and tries once more. */
  fetch(input: RequestInfo | URL, init?: RequestInit): Promise<Response>;
  /** Calls a route under the base URL. Throws an `AuthError`. */
  request<T>(method: string, path: string, body?: object): Promise<T>;
}

const RETRY_MS = 5000;

export function createClient(base: string, getCaptcha: () => Promise<string>): Client {
  const baseUrl = base.replace(/\/+$/, '');
  const tabs = createTabs(`latchkey:${baseUrl}`);
  const listeners = new Set<() => void>();
  let state: AuthState = { status: 'loading', user: null };
  /** Rises with each sign-in and sign-out, so that a slow answer from before it is ignored. */
  let era = 0;
  let refreshing: Promise<boolean> | undefined;

  function setState(next: AuthState): void {
    state = next;
    for (const listener of listeners) listener();
  }

  function show(user: User | null): void {
    setState(user ? { status: 'signed_in', user } : { status: 'signed_out', user });
  }

  function setUser(user: User | null): void {
    era += 1;
    show(user);
    tabs.announce();
  }

  function build(method: string, path: string, body?: object): Request {
    return new Request(new URL(baseUrl + path, location.href), {
      method,
      credentials: 'include',
      headers: body && { 'Content-Type': 'application/json' },
      body: body && JSON.stringify(body),
      signal: AbortSignal.timeout(BROWSER_TIMEOUT_MS),
    });
  }

  /** Only a definite 401 signs the user out. Being offline, a 429 and a 5xx throw. */
  async function postRefresh(): Promise<boolean> {
    const asked = era;
    try {
      const { user } = await readReply<SignedIn>(fetch(build('POST', '/refresh')));
      if (asked === era) show(user);
      return true;
    } catch (error) {
      if (toAuthError(error).code !== 'not_signed_in') throw error;
      if (asked !== era) return state.status === 'signed_in';
      if (state.user) setUser(null);
      else show(null);
      return false;
    }
  }

  async function refreshingFetch(input: RequestInfo | URL, init?: RequestInit): Promise<Response> {
    const target = typeof input === 'string' ? new URL(input, location.href) : input;
    const request = new Request(target, init);
    const sentAt = Date.now();
    const response = await fetch(request.clone());
    const ours = [location.origin, new URL(baseUrl, location.href).origin];
    if (response.status !== 401 || !ours.includes(new URL(request.url).origin)) return response;
    // A wrong password or code is a 401 too. Sending it again would cost the user a try.
    const code = (await getError(response.clone()))?.code ?? 'not_signed_in';
    if (code !== 'not_signed_in') return response;

    refreshing ??= tabs.refreshOnce(sentAt, postRefresh).finally(() => {
      refreshing = undefined;
    });
    return (await refreshing) ? fetch(request) : response;
  }

  async function request<T>(method: string, path: string, body?: object): Promise<T> {
    const send = (json?: object): Promise<T> =>
      readReply(refreshingFetch(build(method, path, json)));
    try {
      return await send(body);
    } catch (error) {
      if (toAuthError(error).code !== 'captcha_required') throw error;
      return send({ ...body, captcha: await getCaptcha() });
    }
  }

  async function reload(): Promise<void> {
    const asked = era;
    try {
      const { user } = await request<{ user: User }>('GET', '/me');
      if (asked === era) show(user);
    } catch (thrown) {
      const error = toAuthError(thrown);
      if (asked !== era) return;
      if (error.code === 'not_signed_in') show(null);
      else if (state.status === 'loading') setState({ ...state, error });
    }
  }

  return {
    baseUrl,
    reload,
    request,
    setUser,
    fetch: refreshingFetch,
    getState: () => state,
    subscribe(listener) {
      listeners.add(listener);
      return () => listeners.delete(listener);
    },
    start() {
      // This page may be where a sign-in through a provider has just landed.
      void reload().then(() => state.user && tabs.announce());
      const timer = setInterval(() => state.error && reload(), RETRY_MS);
      const stopListening = tabs.listen(() => {
        era += 1;
        void reload();
      });
      return () => {
        clearInterval(timer);
        stopListening();
      };
    },
  };
}
