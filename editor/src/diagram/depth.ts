/** More boxes than these cannot be read, and take seconds to lay out. */
const MOST_FOLDERS = 30;

/** The greatest depth at which the folders are few enough, or undefined if they are as it is. `least` is that of one level. */
export function depthThatFits(folders: readonly string[], least: number): number | undefined {
  if (folders.length <= MOST_FOLDERS) return undefined;
  const countAt = (depth: number) => new Set(folders.map((folder) => folder.split('/').slice(0, depth).join('/'))).size;
  let depth = least;
  while (countAt(depth + 1) <= MOST_FOLDERS || countAt(depth) === 1) depth++;
  return depth;
}
