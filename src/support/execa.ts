/** Loaded at its first use: with the parts of Node that it brings, it costs more than most commands do. */
export async function loadExeca() {
  return (await import('execa')).execa;
}
