import react from '@vitejs/plugin-react';
import { defineConfig } from 'vite';
import { netlifyRules } from './scripts/netlify-rules.ts';

export default defineConfig({
  plugins: [react(), netlifyRules()],
  // The CSP allows no data: URLs, so every asset stays a file.
  build: { outDir: 'dist/web', assetsInlineLimit: 0 },
  optimizeDeps: { entries: ['index.html'] },
  server: {
    fs: { deny: ['.env', '.env.*', '*.{crt,pem}', '**/.git/**', '**/.data/**'] },
    watch: { ignored: ['**/.data/**', '**/.netlify/**', '**/dist/**'] },
  },
});
