/** Stands between a site and its real database, to count operations and to make chosen ones fail. */
export function createFaults() {
  const faults = {
    calls: [],
    failWhen: () => false,
    wrap: ({ driver }) => ({
      driver: new Proxy(driver, {
        get:
          (_, operation) =>
          async (...args) => {
            const call = `${operation} ${args[0]?.collection}`;
            faults.calls.push(call);
            if (operation !== 'close' && faults.failWhen(call)) throw new Error('The store failed');
            return driver[operation](...args);
          },
      }),
    }),
  };
  return faults;
}
