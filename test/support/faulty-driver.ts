/** Stands between a site and its real database, to count operations and to make chosen ones fail. */
export function createFaults() {
  const faults = {
    calls: [],
    failWhen: () => false,
    /** The operations that are carried out, and then fail as if their answer were lost. */
    loseAnswerWhen: () => false,
    wrap: ({ driver }) => ({
      driver: new Proxy(driver, {
        get:
          (_, operation) =>
          async (...args) => {
            const call = `${operation} ${args[0]?.collection}`;
            faults.calls.push(call);
            if (operation !== 'close' && faults.failWhen(call)) throw new Error('The store failed');
            const isLost = faults.loseAnswerWhen(call);
            const answer = await driver[operation](...args);
            if (isLost) throw new Error('The answer was lost');
            return answer;
          },
      }),
    }),
  };
  return faults;
}
