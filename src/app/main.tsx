import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { BrowserRouter } from 'react-router';
import { App } from './app.tsx';
import { PAGE_BASE } from './state/base.ts';

createRoot(document.getElementById('root') as HTMLElement).render(
  <StrictMode>
    <BrowserRouter basename={PAGE_BASE || '/'}>
      <App />
    </BrowserRouter>
  </StrictMode>,
);
