// A service that has only Latchkey's URL. Run: LATCHKEY_URL=http://localhost:8888 node node-service.mjs
import express from 'express';
import { createVerifier } from 'latchkey/verify';

const verifier = createVerifier({ issuer: process.env.LATCHKEY_URL });
const app = express();

app.get('/health', (_request, response) => response.send('ok'));
app.get('/whoami', verifier.middleware(), (request, response) => {
  response.json({ userId: request.auth.userId });
});
app.get('/admin', verifier.middleware({ role: 'admin' }), (_request, response) =>
  response.send('ok'),
);

app.listen(process.env.PORT ?? 3000, '127.0.0.1');
