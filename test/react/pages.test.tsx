import { render, screen, waitFor } from '@testing-library/react';
import userEvent from '@testing-library/user-event';
import { HttpResponse } from 'msw';
import { StrictMode } from 'react';
import { MemoryRouter } from 'react-router';
import { expect, test } from 'vitest';
import { App } from '../../src/app/app.tsx';
import { refusal, signedIn, USER, useFakeApi } from '../support/fake-api.tsx';

const on = useFakeApi();
const SLOW = { timeout: 20_000 };
const visit = (path) =>
  render(
    <StrictMode>
      <MemoryRouter initialEntries={[path]}>
        <App />
      </MemoryRouter>
    </StrictMode>,
  );
const heading = (name) => screen.findByRole('heading', { name }, SLOW);

async function fillIn(button) {
  await userEvent.type(await screen.findByLabelText('Email', {}, SLOW), USER.email);
  await userEvent.type(screen.getByLabelText('Password'), 'typed');
  await userEvent.click(screen.getByRole('button', { name: button }));
}

test('an error stands beside its field, which takes the focus and keeps what was typed', async () => {
  on('post', '/signup', () =>
    refusal('weak_password', { password: 'Use at least 12 characters.' }),
  );
  visit('/signup');
  await fillIn('Create account');
  const alert = await screen.findByRole('alert');
  const input = screen.getByLabelText('Password');
  expect(alert.textContent).toBe('Use at least 12 characters.');
  expect([input.getAttribute('aria-describedby'), input.value]).toEqual([alert.id, 'typed']);
  await waitFor(() => expect(document.activeElement).toBe(input));
});

test.each([
  ['/login', 'current-password'],
  ['/signup', 'new-password'],
])('%s masks the password, and suits password managers and pasting', async (path, autocomplete) => {
  visit(path);
  const input = await screen.findByLabelText('Password', {}, SLOW);
  await userEvent.click(input);
  await userEvent.paste('pasted');
  expect([input.type, input.getAttribute('autocomplete'), input.value]).toEqual([
    'password',
    autocomplete,
    'pasted',
  ]);
  expect(screen.getByLabelText('Email').getAttribute('autocomplete')).toMatch(/^username/);
});

test('a pending form says so, and a second click sends nothing', async () => {
  const slow = Promise.withResolvers();
  const sent = on('post', '/login', () => slow.promise);
  visit('/login');
  await fillIn('Sign in');
  await userEvent.click(screen.getByRole('button', { name: 'Sign in', busy: true }));
  slow.resolve(refusal('invalid_credentials'));
  expect((await screen.findByRole('alert')).textContent).toMatch('do not match');
  expect(sent).toEqual([{ email: USER.email, password: 'typed' }]);
});

test('a reload on the code page keeps the challenge', async () => {
  on('post', '/signup', () =>
    HttpResponse.json({ status: 'code_sent', challenge: 'c1', channel: 'email' }),
  );
  const sent = on('post', '/signup/verify', signedIn);
  const first = visit('/signup');
  await fillIn('Create account');
  await heading('Check your email');
  first.unmount();

  visit('/code');
  await userEvent.type(await screen.findByLabelText('Code'), '123456{Enter}');
  await heading('Welcome');
  expect(sent).toEqual([{ challenge: 'c1', code: '123456' }]);
});

test('opening a link spends nothing until the user asks', async () => {
  const sent = on('post', '/signup/verify', signedIn);
  visit('/signup/confirm#token=t1');
  await userEvent.type(await screen.findByLabelText('Password'), 'typed');
  expect(sent).toEqual([]);
  await userEvent.keyboard('{Enter}');
  await heading('Welcome');
  expect(sent).toEqual([{ token: 't1', password: 'typed' }]);
});

test('a signed-in user never sees the login form, nor goes to another site', async () => {
  const slow = Promise.withResolvers();
  on('get', '/me', async () => (await slow.promise) ?? HttpResponse.json({ user: USER }));
  const configs = on('get', '/config', () => refusal('unavailable'));
  visit('/login?next=//example.org');
  await waitFor(() => expect(configs).not.toEqual([]));
  await expect(screen.findByLabelText('Password', {}, { timeout: 200 })).rejects.toThrow();
  slow.resolve();
  await heading('Welcome');
});

test('while the server is down the page says so, and does not ask for a password', async () => {
  on('get', '/me', () => refusal('unavailable'));
  visit('/');
  await heading('We cannot connect');
  on('get', '/me', () => HttpResponse.json({ user: USER }));
  await userEvent.click(screen.getByRole('button', { name: 'Try again' }));
  await heading('Welcome');
});
