/** The editors that we test in. */
export interface EditorVersion {
  readonly codeServer: string;
  /** Each runs on the Node that its VS Code shipped with, as near as conda-forge and npm have it. */
  readonly node: { readonly conda: string; readonly npm: string };
  /** By folder, those that the editor cannot start without. */
  readonly addons: Readonly<Record<string, readonly string[]>>;
}

export const NEWEST: EditorVersion = {
  codeServer: '4.139.1',
  node: { conda: '24.16.0', npm: '24.23.0' },
  addons: { 'lib/vscode': ['@vscode/spdlog', '@vscode/native-watchdog'] },
};

/** The VS Code of `engines` in package.json. */
export const OLDEST: EditorVersion = {
  codeServer: '4.90.3',
  node: { conda: '20.9.0', npm: '20.9.0' },
  addons: { '.': ['argon2'], 'lib/vscode': ['@vscode/spdlog', 'native-watchdog'] },
};
