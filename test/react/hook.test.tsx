import { act, render, renderHook, screen, waitFor } from '@testing-library/react';
import { HttpResponse } from 'msw';
import { expect, test, vi } from 'vitest';
import { AuthProvider, RequireAuth, useAuth } from '../../src/react/index.ts';
import { refusal, signedIn, USER, useFakeApi } from '../support/fake-api.tsx';

const on = useFakeApi();

async function mount(status) {
  if (status === 'signed_in') on('get', '/me', () => HttpResponse.json({ user: USER }));
  const { result } = renderHook(useAuth, { wrapper: AuthProvider });
  expect(result.current.status).toBe('loading');
  await waitFor(() => expect(result.current.status).toBe(status));
  return result;
}

test('login and logout change the user', async () => {
  const auth = await mount('signed_out');
  on('post', '/login', signedIn);
  on('post', '/logout', () => new HttpResponse(null, { status: 204 }));
  await act(() => auth.current.login({ email: USER.email, password: 'x' }));
  expect(auth.current.user).toEqual(USER);
  await act(() => auth.current.logout());
  expect(auth.current).toMatchObject({ status: 'signed_out', user: null });
});

test('a wrong password throws its code, and is not sent twice', async () => {
  const auth = await mount('signed_in');
  const sent = on('post', '/reauthenticate', () => refusal('invalid_credentials'));
  await expect(auth.current.reauthenticate({ password: 'x' })).rejects.toMatchObject({
    code: 'invalid_credentials',
  });
  expect([sent.length, auth.current.status]).toEqual([1, 'signed_in']);
});

test('parallel requests share one refresh, and each is sent again with its body', async () => {
  const auth = await mount('signed_in');
  const refreshes = on('post', '/refresh', () => vi.waitUntil(() => answered >= 3).then(signedIn));
  let answered = 0;
  const sent = on(
    'post',
    '/api/notes',
    () => new HttpResponse(null, { status: ++answered > 3 ? 200 : 401 }),
  );
  const responses = await act(() =>
    Promise.all(
      [1, 2, 3].map((n) => auth.current.fetch('/api/notes', { method: 'POST', body: String(n) })),
    ),
  );
  expect(responses.map(({ status }) => status)).toEqual([200, 200, 200]);
  expect([refreshes.length, sent.sort()]).toEqual([1, [1, 1, 2, 2, 3, 3]]);
});

test.each([
  ['no network', () => HttpResponse.error(), 'network'],
  ['a 429', () => refusal('rate_limited'), 'rate_limited'],
  ['a 503', () => refusal('unavailable'), 'unavailable'],
  ["a proxy's own 401 page", () => HttpResponse.html('<p>No', { status: 401 }), 'unavailable'],
])('a refresh that meets %s does not sign the user out', async (_, resolver, code) => {
  const auth = await mount('signed_in');
  on('get', '/api/hello', () => refusal('not_signed_in'));
  on('post', '/refresh', resolver);
  await expect(auth.current.fetch('/api/hello')).rejects.toMatchObject({ code });
  expect(auth.current.status).toBe('signed_in');
});

test('a refresh that meets a definite 401 signs the user out', async () => {
  const auth = await mount('signed_in');
  on('get', '/api/hello', () => refusal('not_signed_in'));
  expect((await act(() => auth.current.fetch('/api/hello'))).status).toBe(401);
  expect(auth.current.status).toBe('signed_out');
});

test('a slow answer from before a logout does not sign the user back in', async () => {
  const auth = await mount('signed_in');
  const slow = Promise.withResolvers();
  on('get', '/me', () => slow.promise);
  on('post', '/logout', () => new HttpResponse(null, { status: 204 }));
  const reloading = auth.current.reload();
  await act(() => auth.current.logout());
  slow.resolve(HttpResponse.json({ user: USER }));
  await act(() => reloading);
  expect(auth.current.status).toBe('signed_out');
});

test.each([
  [{}, 'Secret'],
  [{ role: 'user', scope: 'profile' }, 'Secret'],
  [{ role: 'admin' }, 'You do not have access to this page.'],
  [{ scope: 'admin' }, 'You do not have access to this page.'],
])('RequireAuth with %j shows %j', async (props, text) => {
  on('get', '/me', () => HttpResponse.json({ user: USER }));
  const { container } = render(
    <AuthProvider>
      <RequireAuth {...props}>Secret</RequireAuth>
    </AuthProvider>,
  );
  expect(container.textContent).toBe('');
  await screen.findByText(text);
});
