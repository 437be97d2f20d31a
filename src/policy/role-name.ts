export function normalizeRole(name: string): string {
  return name
    .trim()
    .toLowerCase()
    .replace(/^mault:/, '');
}
