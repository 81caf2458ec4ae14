// Loads one function in this fresh process, calls it once, and prints the answer.
const [file, json] = process.argv.slice(2);
const { default: handler } = await import(file);
const loadedAt = performance.now();
const pending = [];
const context = {
  ip: '127.0.0.1',
  site: { name: 'bench', url: 'https://example.com' },
  deploy: { context: 'production' },
  waitUntil: (work) => pending.push(work),
};
const response = await handler(new Request(...JSON.parse(json)), context);
const body = await response.text();
// It ends by a signal: connections are still open, and `process.exit` can hang (src/cli/exit.ts).
process.stdout.write(JSON.stringify({ status: response.status, body, loadedAt }), () =>
  Promise.all(pending).then(() => process.kill(process.pid)),
);
