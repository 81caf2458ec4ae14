import { afterAll, afterEach, beforeAll } from 'vitest';
import { createVendors } from './vendor-server.ts';

/** Fake vendors for the length of a test file. */
export function useVendors(...handlers) {
  const vendors = createVendors(...handlers);
  beforeAll(() => vendors.listen());
  afterEach(() => vendors.resetHandlers());
  afterAll(() => vendors.close());
  return vendors;
}
