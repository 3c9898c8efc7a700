/**
 * What `main` in package.json names. VS Code loads the extension from there, and so do tools that do not know
 * `exports` when they want the library. Each of the two packages has only its own half.
 */
/* eslint-disable @typescript-eslint/no-require-imports -- both halves are bundles, which exist only after the build */

function isInEditor(): boolean {
  try {
    require('vscode');
    return true;
  } catch {
    return false;
  }
}

module.exports = isInEditor() ? require('./extension.js') : require('./index.js');
