export function isAtLeast(version: string, oldest: string): boolean {
  return /^\d/.test(version) && version.localeCompare(oldest, 'en', { numeric: true }) >= 0;
}
