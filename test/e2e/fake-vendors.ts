// Loaded into the server's process, where it answers in place of vendors' APIs.
import { HttpResponse, http } from 'msw';
import { providerHandlers } from '../support/fake-providers.ts';
import { createVendors } from '../support/vendor-server.ts';

createVendors(
  ...providerHandlers,
  http.post('https://challenges.cloudflare.com/turnstile/v0/siteverify', async ({ request }) =>
    HttpResponse.json({ success: (await request.formData()).get('response') === 'solved:public' }),
  ),
).listen();
