import { HttpResponse, http, passthrough } from 'msw';
import { setupServer } from 'msw/node';
import { afterAll, afterEach, beforeAll } from 'vitest';
import { isLoopback } from '../../src/verify/credentials.ts';

/** Fakes vendors' HTTP APIs. Loopback is let through, and any other request fails unsent. */
export function useVendors() {
  const vendors = setupServer(
    http.all('*', ({ request }) =>
      isLoopback(new URL(request.url).hostname) ? passthrough() : HttpResponse.error(),
    ),
  );
  beforeAll(() => vendors.listen());
  afterEach(() => vendors.resetHandlers());
  afterAll(() => vendors.close());
  return vendors;
}
