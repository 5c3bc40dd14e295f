// Builds the extension: `--mode chrome` or `--mode firefox`.
import { crx, type ManifestV3Export } from '@crxjs/vite-plugin';
import react from '@vitejs/plugin-react';
import { readFileSync } from 'node:fs';
import { defineConfig, type Plugin } from 'vite';
import manifest from './manifest.json' with { type: 'json' };
import { licenceNotices, NOTICES_FILE } from './scripts/licence-notices.ts';

const { browser_specific_settings, minimum_chrome_version, background, ...shared } = manifest;

const MANIFESTS = {
  chrome: { ...shared, minimum_chrome_version, background },
  firefox: { ...shared, browser_specific_settings, background: { scripts: [background.service_worker] } },
};

export default defineConfig(({ mode }) => {
  const browser = mode === 'firefox' ? 'firefox' : 'chrome';
  return {
    plugins: [
      react(),
      crx({
        browser,
        manifest: MANIFESTS[browser] as ManifestV3Export,
        // Otherwise it is loaded by `import()`, too late for a store that is made at start-up.
        contentScripts: { standaloneFiles: ['extension/content-script.ts'] },
      }),
      licences(),
    ],
    build: {
      outDir: `dist/${browser}`,
      // Everything is read from disk: there is nothing to preload, and no download to keep small.
      modulePreload: false,
      chunkSizeWarningLimit: 2000,
      // The manifest names neither page.
      rolldownOptions: { input: { panel: 'extension/panel.html', viewer: 'extension/viewer.html' } },
    },
  };
});

function licences(): Plugin {
  return {
    name: 'licences',
    generateBundle(_, bundle) {
      const files = Object.values(bundle).flatMap((file) => (file.type === 'chunk' ? file.moduleIds : []));
      this.emitFile({ type: 'asset', fileName: NOTICES_FILE, source: licenceNotices(files) });
      this.emitFile({ type: 'asset', fileName: 'LICENSE', source: readFileSync('LICENSE') });
    },
  };
}
