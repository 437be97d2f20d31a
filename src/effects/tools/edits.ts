import type { FileEffect } from '../effect';
import type { World } from '../world';
import type { FileEdit } from './call';
import { fileEffects } from './file';

/** For one call that changes several files. A later edit finds what the earlier ones have left. */
export function editEffects(edits: readonly FileEdit[], world: World): FileEffect[] {
  const steps = edits.map(({ path, from, edit }) => ({
    edit,
    targets: fileEffects(edit ? 'write' : 'delete', path, world),
    sources: from === undefined ? [] : fileEffects('read', from, world),
    left: from === undefined ? [] : fileEffects('delete', from, world),
  }));
  let texts: Map<string, string | undefined> | undefined;
  const finalTexts = () => {
    const made = new Map<string, string | undefined>();
    const textOf = (path: string) => (made.has(path) ? made.get(path) : world.disk.text(path));
    for (const { edit, targets, sources, left } of steps) {
      const results = targets.map(({ path }) => [path, edit?.(textOf(sources[0]?.path ?? path))] as const);
      for (const { path } of left) made.set(path, undefined);
      for (const [path, text] of results) made.set(path, text);
    }
    return made;
  };
  const resultAt = (path: string) => () => {
    texts ??= finalTexts();
    return texts.get(path);
  };
  return steps.flatMap(({ edit, targets, sources, left }) => {
    if (!edit) return targets;
    // An edit that names the text which it replaces makes nothing of a file that is not there.
    const replaces = sources.length > 0 || edit(undefined) !== undefined;
    return [
      ...sources,
      ...left.map((effect) => ({ ...effect, wipes: undefined })),
      ...targets.map((effect) => ({
        ...effect,
        wipes: (effect.wipes && replaces) || undefined,
        result: resultAt(effect.path),
        movedFrom: sources[0]?.path,
      })),
    ];
  });
}
