/** VS Code reads markup in most places that take a string. These keep a vertex or file name plain text in each. */

export function inMarkdown(text: string): string {
  return text.replace(/[!-/:-@[-`{-~]/g, '\\$&').replace(/\s+/g, ' ');
}

/** A notification turns `[text](command:…)` into a link. */
export function inNotification(text: string): string {
  return text.replaceAll('](', ']\u200b(');
}

/** A quick pick turns `$(name)` into an icon. */
export function inLabel(text: string): string {
  return text.replaceAll('$(', '$\u200b(');
}
