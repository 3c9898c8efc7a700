/** Of a path or a URI. */
export function fileName(file: string): string {
  const name = file.replace(/.*[\\/]/, '');
  return /^[a-z][\w+-]+:/.test(file) ? decodeURIComponent(name) : name;
}
