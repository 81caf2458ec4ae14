// Loaded into the server's process, where it answers in place of Turnstile's API.
import { HttpResponse, http } from 'msw';
import { setupServer } from 'msw/node';

setupServer(
  http.post('https://challenges.cloudflare.com/turnstile/v0/siteverify', async ({ request }) =>
    HttpResponse.json({ success: (await request.formData()).get('response') === 'solved:public' }),
  ),
).listen({ onUnhandledFrame: 'error' });
