/** Installs what the editor tests need, outside any test's time limit. */
import { installCodeServer } from './install';
import { findBrowser, script } from './programs';
import { NEWEST, OLDEST } from './versions';

script(() => {
  findBrowser();
  installCodeServer(process.argv[2] === 'oldest' ? OLDEST : NEWEST);
});
