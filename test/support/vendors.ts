import { setupServer } from 'msw/node';
import { afterAll, afterEach, beforeAll } from 'vitest';

/** Fakes vendors' HTTP APIs. Loopback is let through, and any other request fails. */
export function useVendors() {
  const vendors = setupServer();
  beforeAll(() =>
    vendors.listen({
      onUnhandledFrame({ frame, defaults }) {
        if (!/^(127\.0\.0\.1|localhost)$/.test(new URL(frame.data.request.url).hostname))
          defaults.error();
      },
    }),
  );
  afterEach(() => vendors.resetHandlers());
  afterAll(() => vendors.close());
  return vendors;
}
